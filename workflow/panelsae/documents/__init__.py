"""The documents and data files that an office publishes."""
