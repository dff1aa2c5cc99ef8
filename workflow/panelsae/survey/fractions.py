"""Each stratum's sampling fraction, for the finite-population correction."""

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats
from panelsae.errors import InputError, Problem, listing
from panelsae.survey.variance import Design

# A fraction that passed through single precision in one file of the period is still the same.
_SAME = 1e-6


def sampling_fractions(persons: pd.DataFrame, design: Design, period: str) -> Floats:
    """`fpc` holds numbers of PSUs in the population, or fractions if none of it is above 1."""
    stratum, sampled = design.stratum[design.psu], design.stratum_sizes
    given = pd.Series(persons["fpc"].to_numpy(float)).groupby(stratum)
    low, high = given.min(skipna=False).to_numpy(), given.max().to_numpy()

    def refuse(broken: Flags, fault: str) -> None:
        if broken.any():
            areas = listing(sorted(persons["area"][broken[stratum]].unique()))
            cause = f"{fault} in {broken.sum()} strata, in the areas {areas}."
            remedy = (
                "Give for every stratum the number of PSUs in its population, "
                "or for every stratum its sampling fraction, from 0 to 1."
            )
            raise InputError(Problem(f"{period}, variable fpc", cause, remedy))

    refuse(~(low >= 0), "is missing or negative")
    refuse(high - low > _SAME * high, "has more than one value")
    if high.max() <= 1:
        return high
    refuse(high < sampled * (1 - _SAME), "is below the number of sampled PSUs")
    return np.minimum(sampled / high, 1)
