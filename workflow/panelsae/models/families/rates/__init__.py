"""Models of units' counts of events."""
