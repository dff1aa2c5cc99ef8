"""Seasonal adjustment of the published figures."""
