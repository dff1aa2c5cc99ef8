"""Reliability flags, disclosure limits, quality gates and the revision policy."""

from panelsae.config.base import Settings


class QualitySettings(Settings):
    """Reliability flags, disclosure limits, quality gates and the revision policy."""
