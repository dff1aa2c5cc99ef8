"""A small, awkward sample: areas that cut across strata and PSUs, and very unequal weights."""

import numpy as np
import pandas as pd

from panelsae.config.survey import Measure

AREAS = pd.DataFrame({"area": ["a", "b", "c", "d"], "province": ["P", "P", "Q", "Q"]})
RATE = Measure(variable="unemployed", among="labour_force")
INCOME = Measure(kind="mean", variable="income")


def small_sample(seed=0, size=600):
    """Area d has no sample. PSU numbers start again in each stratum, and stratum 5 has one PSU."""
    # RandomState's stream is frozen, and some tests hold numbers that R computed from this.
    rng = np.random.RandomState(seed)
    stratum = rng.choice([1, 2, 3, 4, 5], size, p=[0.3, 0.3, 0.2, 0.15, 0.05])
    age = rng.randint(15, 80, size).astype(float)
    active = rng.random_sample(size) < 0.7
    return pd.DataFrame(
        {
            "area": rng.choice(["a", "b", "c"], size, p=[0.5, 0.2, 0.3]),
            "weight": rng.lognormal(4, 0.6, size),
            "stratum": stratum,
            "psu": np.where(stratum == 5, 1, rng.randint(1, 8, size) + rng.randint(0, 2) * 3),
            "labour_force": active.astype(float),
            "unemployed": (active & (rng.random_sample(size) < 8 / age)).astype(float),
            "female": rng.randint(0, 2, size).astype(float),
            "age": age,
            "income": 50 * age * rng.lognormal(0, 0.4, size),
        }
    )


def persons(**columns):
    """Records from a few columns: by default in area a, in the labour force, and of weight 1."""
    defaults = {"area": "a", "weight": 1.0, "labour_force": 1.0, "unemployed": 0.0}
    return pd.DataFrame(defaults | columns)
