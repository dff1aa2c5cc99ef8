"""Covariates measured with error: those that have a column `<name>_variance`."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem, listing
from panelsae.models.inputs.columns import (
    numbered,
    numbers,
    refuse_rows,
)
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.inputs.keys import key_columns


def measured_covariates(formula: str, terms: Sequence[str], table: pd.DataFrame) -> list[str]:
    """Raises InputError if there is none, or if one is not a plain term of the formula."""
    covariates = parse_formula(formula).covariates
    names = [name for name in covariates if f"{name}_variance" in table]
    if not names:
        cause = "no covariate has a column of error variances"
        example = covariates[0] if covariates else "x"
        remedy = f"Add one, as {example}_variance for {example}, or use the model without errors."
        raise InputError(Problem("data", cause, remedy))
    for name in names:
        pattern = re.compile(rf"(?<![\w.]){re.escape(name)}(?![\w.])")
        others = (term for term in terms if term != name and term not in covariates)
        if name not in terms or any(map(pattern.search, others)):
            cause = f"{name} is measured with error, so it must be a number and a term by itself"
            remedy = "Transform it beforehand, and give the error variance on that scale."
            raise InputError(Problem("formula", cause, remedy))
    return names


def error_variances(table: pd.DataFrame, name: str, place: str, *, absent: bool = False) -> Floats:
    """With `absent`, an infinite variance may say that there is no measurement."""
    column = f"{name}_variance"
    infinite = np.zeros(len(table), dtype=bool)
    if absent and column in table:
        infinite = table[column].isin([np.inf]).to_numpy()
        table = table.assign(**{column: table[column].mask(infinite, 0.0)})
    values = numbers(table, column, place)
    refuse_rows(table, values < 0, place, f"{column} is negative", "Correct them.")
    return np.where(infinite, np.inf, values)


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
    keys = key_columns(table, "replicates")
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
