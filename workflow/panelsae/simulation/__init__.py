"""Seeded simulators of surveys with known truth, for the demo, the examples and the studies."""
