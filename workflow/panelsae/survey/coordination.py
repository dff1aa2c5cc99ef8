"""Which periods' replicates are coordinated: made so that a cluster fares alike in each."""

import numpy as np
import pandas as pd

from panelsae.survey.replicates import Replicates

# Keys are hashes, so the lowest are a sample of the clusters that is alike in every period.
_CLUSTERS = 300
_LEAST_CORRELATION = 0.5


def replicate_pattern(persons: pd.DataFrame, replicates: Replicates) -> pd.DataFrame:
    """Some households by replicates: how each moves their weight."""
    keys = [persons[name].to_numpy() for name in ("household", "psu", "person") if name in persons]
    clusters, first = np.unique(keys[0] if keys else [], return_index=True)
    rows = replicates.rows[first[:_CLUSTERS]]
    shifts = np.column_stack([factor[rows] - 1 for factor in replicates.factors])
    return pd.DataFrame(shifts * np.sqrt(replicates.scales), clusters[:_CLUSTERS])


def are_coordinated(earlier: pd.DataFrame | None, later: pd.DataFrame | None) -> bool:
    """Of two periods. Where nothing shows otherwise, they are taken to be."""
    if earlier is None or later is None:
        return earlier is later
    if earlier.shape[1] != later.shape[1]:
        return False
    x, y = (each.to_numpy() for each in earlier.align(later, join="inner", axis=0))
    return bool((x * y).sum() >= _LEAST_CORRELATION * np.sqrt((x**2).sum() * (y**2).sum()))
