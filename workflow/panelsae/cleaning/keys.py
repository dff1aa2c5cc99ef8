"""Turn raw identifiers into keys that are unique nationally, and the same in every period.

A household's key leaves its stratum out where it can, so that a household is still recognised
after the strata are renumbered; and it holds today's area code, so that it survives a recode.
"""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import EMPTIED
from panelsae.config.microdata import Layout
from panelsae.grouping import Runs

# The column of area codes before the concordance, under a name that no variable can have.
ORIGIN = "area of origin"
_OF_HOUSEHOLDS = ("area", ORIGIN, "stratum", "psu", "household", "unit", "rotation_group")


def with_keys(records: pd.DataFrame, layout: Layout) -> tuple[pd.DataFrame, bool]:
    """The records with keys for identifiers, and whether households are told apart by stratum.

    Rows that are EMPTIED get keys too, and are marked as they were.
    """
    names = [name for name in _OF_HOUSEHOLDS if name in records]
    # All but the person's key is worked out once for each run of a household's members.
    runs = Runs(records[EMPTIED].to_numpy(), *(records[name].array for name in names))
    heads = records[[*names, EMPTIED]].take(runs.starts)
    codes = pd.DataFrame({name: _hashed(heads[name]) for name in names})
    cluster = [name for name in ("psu", "household") if name in codes][:1]
    by_stratum = "stratum" in codes and bool(cluster) and layout.psu_within != "area"
    if by_stratum and layout.psu_within == "auto":
        kept = codes[~heads[EMPTIED].to_numpy()]
        by_stratum = bool(_is_reused(kept, ["area", ORIGIN, *cluster], "stratum").any())
    local = ["stratum"] * by_stratum
    # Where merged districts used the same numbers, the old code must keep them apart.
    clashes = _is_reused(codes, ["area", *local, *cluster], ORIGIN)
    codes[ORIGIN] = codes[ORIGIN].where(codes["area"].isin(codes["area"][clashes]), 0)
    household = [name for name in ("area", ORIGIN, *local, "psu", "household") if name in codes]
    recipes = {
        "stratum": ["stratum"],
        "psu": ["stratum" if "stratum" in codes else "area", ORIGIN, "psu"],
        "household": household,
        "unit": ["area", ORIGIN, "unit"],
        "rotation_group": ["rotation_group"],
    }
    keys = {
        name: runs.spread(row_hashes(codes[parts])).view(np.int64)
        for name, parts in recipes.items()
        if name in codes
    }
    if "person" in records:
        own = {name: runs.spread(codes[name].to_numpy()) for name in household}
        own["person"] = _hashed(records["person"])
        keys["person"] = row_hashes(pd.DataFrame(own, copy=False)).view(np.int64)
    return records.assign(**keys).drop(columns=ORIGIN), by_stratum


def row_hashes(table: pd.DataFrame) -> np.ndarray:
    """pandas hashes with a fixed key, so no result depends on the process."""
    return pd.util.hash_pandas_object(table, index=False).to_numpy()


def _hashed(codes: pd.Series) -> np.ndarray:
    return row_hashes(codes.to_frame())


def _is_reused(codes: pd.DataFrame, key: list[str], across: str) -> pd.Series:
    """Whether a record's key also occurs under another value of `across`."""
    values = codes.groupby(key, sort=False)[across]
    return values.transform("min") != values.transform("max")
