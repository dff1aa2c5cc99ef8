"""The manifest of a release, and the tools that trace, verify and compare releases."""
