from panelsae.models.resampling import resample_units

__all__ = ["resample_units"]
