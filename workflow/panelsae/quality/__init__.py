"""Diagnostics, reliability flags, gates and revisions."""
