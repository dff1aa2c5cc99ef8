"""Released names of functions that live elsewhere."""
