"""The documents' vector charts and maps."""
