"""Small-area models. Nothing here reads a file or a config."""
