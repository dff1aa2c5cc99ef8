"""The sampling covariances that go with a user's table of direct estimates."""

import numpy as np
import pandas as pd

from panelsae.cells import CELL, PAIR
from panelsae.config.tables import TableFile
from panelsae.errors import InputError, Problem, listing
from panelsae.intervals import ROUNDING
from panelsae.periods import Frequency
from panelsae.reading.tables import Column, read_table


def read_covariance(
    file: TableFile,
    direct: pd.DataFrame,
    areas: pd.DataFrame,
    scale: float,
    frequency: Frequency | None,
) -> pd.DataFrame:
    """The COVARIANCE artifact, from either triangle or both. The diagonal is `direct`'s own.

    `direct` has `time`, its periods' ordinals, and is already multiplied by `scale`.
    """
    columns = [
        Column("area", "code", known=set(areas["area"])),
        Column("period", "period"),
        Column("other_period", "period"),
        Column("covariance", "number"),
    ]
    given = read_table(file, columns, unique=PAIR, frequency=frequency).reset_index(names="row")
    mirrored = given.rename(columns={"period": "other_period", "other_period": "period"})
    cells = direct[[*CELL, "time", "variance"]]
    pairs = (
        pd.concat([given, mirrored])
        .merge(cells, on=CELL)
        .merge(cells.add_prefix("other_").rename(columns={"other_area": "area"}))
        .query("time < other_time")
        .sort_values(["area", "time", "other_time"])
    )
    pairs["covariance"] *= scale**2
    # Beside a variance that counts as zero, a covariance may be rounding noise as well.
    noise = ROUNDING * float(direct["direct"].abs().max())
    variances = pairs[["variance", "other_variance"]]
    largest = noise * (np.sqrt(variances.max(axis=1)) + noise)
    is_real: pd.Series[bool] = (variances.min(axis=1) != 0) | (pairs["covariance"].abs() > largest)
    pairs = pairs[is_real]
    bound = np.sqrt(pairs["variance"] * pairs["other_variance"])
    first = pairs.groupby(PAIR)["covariance"].transform("first")
    for broken, fault in (
        (pairs["covariance"].abs() > 1.001 * bound, "imply a correlation beyond 1"),
        ((pairs["covariance"] - first).abs() > 0.001 * bound, "differ from their mirror images"),
    ):
        if broken.any():
            cause = f"the covariances in rows {listing(sorted(pairs['row'][broken]))} {fault}."
            remedy = "Give each pair of periods once, in the units of the table's variances."
            raise InputError(Problem(file.file, cause, remedy))
    return pairs.drop_duplicates(PAIR)[[*PAIR, "covariance"]].reset_index(drop=True)
