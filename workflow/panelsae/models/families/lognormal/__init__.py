"""Models of the logarithm of units' values."""
