"""Choosing covariates, and comparing models."""
