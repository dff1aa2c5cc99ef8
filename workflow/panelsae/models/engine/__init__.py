"""The mixed model under all families: its likelihood, search, errors and driver."""
