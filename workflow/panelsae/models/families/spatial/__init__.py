"""Area-level models whose area effects follow a simultaneous autoregression (SAR)."""
