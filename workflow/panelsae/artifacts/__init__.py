"""What the stages hand each other: one module a stage, with its tables and its records."""
