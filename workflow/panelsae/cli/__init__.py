"""The `panelsae` command."""
