"""Keep in the design the clusters whose records are all left out.

A variance rests on how all the sampled clusters of a stratum differ, those that hold nobody of
interest included.
"""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import EMPTIED, KEYS
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.keys import ORIGIN
from panelsae.cleaning.variables import Variables
from panelsae.errors import InputError

_CLUSTERS = ("psu", "household", "person")


def design_of_left_out(variables: Variables, period: str, geography: Geography) -> pd.DataFrame:
    """Each record's area and identifiers. What is wrong with an unused record stops nothing.

    Where the area, the stratum or the cluster cannot be read, the record has no row.
    """
    names = [name for name in ("stratum", *_CLUSTERS) if name in variables.texts]
    needed = [ORIGIN, *{"stratum"}.intersection(names), *_cluster(names)]
    design = pd.DataFrame({name: _codes(variables, name) for name in ["area", *names]})
    subareas = _codes(variables, "subarea") if "subarea" in variables.texts else None
    placed = geography.place_left_out(design["area"].dropna(), subareas, period)
    design = design.assign(area=placed["area"], **{ORIGIN: placed["origin"]})
    if {"stratum", "psu"} <= set(names):  # these two name a PSU without its area
        design[ORIGIN] = design[ORIGIN].fillna("")
    return design.dropna(subset=needed)


def with_emptied(persons: pd.DataFrame, left_out: pd.DataFrame) -> pd.DataFrame:
    """The persons, then a row for each cluster that only `left_out` has. Both have their keys."""
    if left_out.empty:
        return persons
    keys = [name for name in KEYS if name in persons]
    left_out = left_out[["area", *keys]]
    if cluster := _cluster(keys):
        names = [*{"stratum"}.intersection(keys), *cluster]
        left_out = left_out.sort_values([*names, "area", *keys]).drop_duplicates(names)
        filled = pd.MultiIndex.from_frame(persons[names])
        left_out = left_out[~pd.MultiIndex.from_frame(left_out[names]).isin(filled)]
    if left_out.empty:
        return persons
    # Nothing below the cluster is kept of a person who is left out.
    finer = dict.fromkeys(set(keys) - {"stratum", *cluster}, np.int64(0))
    emptied = left_out.assign(weight=0.0, **finer, **{EMPTIED: True}).sort_values(["area", *keys])
    return pd.concat([persons.assign(**{EMPTIED: False}), emptied], ignore_index=True)


def _cluster(names: list[str]) -> list[str]:
    return [name for name in _CLUSTERS if name in names][:1]


def _codes(variables: Variables, name: str) -> pd.Series:
    try:
        return variables.area_codes() if name == "area" else variables.identifier(name)
    except InputError:
        return pd.Series(index=variables.raw.cells.index, dtype="str")
