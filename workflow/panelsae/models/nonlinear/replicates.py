from panelsae.models.inputs.measured import from_replicates

__all__ = ["from_replicates"]
