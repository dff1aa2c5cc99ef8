"""Pydantic models of config.yaml: the one source of defaults, schema and reference."""
