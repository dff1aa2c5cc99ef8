"""A covariate and its error variance, from replicates of its measurement."""

from typing import Literal

import pandas as pd

from panelsae.errors import InputError, Problem, listing
from panelsae.models.columns import check_complete, numbered, numbers, require_columns

ReplicateKind = Literal["repeats", "bootstrap", "jackknife"]


def from_replicates(
    replicates: pd.DataFrame, name: str, kind: ReplicateKind = "repeats"
) -> pd.DataFrame:
    """`area`, any `period`, the mean of the replicates as `name`, and `<name>_variance`.

    `replicates` has one row for each replicate. repeats are independent measurements, or estimates
    from random groups. bootstrap ones each vary as the estimate does; jackknife ones each leave
    out one part of the sample.
    """
    table = numbered(replicates, "replicates")
    keys = ["area", "period"] if "period" in table else ["area"]
    require_columns(table, keys, "replicates")
    check_complete(table, keys, "replicates")
    values = table[keys].assign(value=numbers(table, name, "replicates")).groupby(keys)["value"]
    count = values.size()
    if (count < 2).any():
        areas = listing(count.index[count < 2].unique("area"))
        cause = f"one replicate shows no variance, and {name} has only one in {areas}"
        raise InputError(Problem("replicates", cause, "Give every area at least two."))
    factors = {
        "repeats": 1 / count,
        "bootstrap": pd.Series(1.0, count.index),
        "jackknife": (count - 1) ** 2 / count,
    }
    if kind not in factors:
        raise InputError(Problem("kind", f"{kind!r} is not known", f"Use {listing(factors)}."))
    columns = {name: values.mean(), f"{name}_variance": values.var() * factors[kind]}
    return pd.DataFrame(columns).reset_index()
