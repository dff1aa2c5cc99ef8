"""Covariances between periods, as a table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelsae.arrays import Floats


def pair_table(
    places: pd.DataFrame, pairs: Sequence[tuple[str, str]], values: Floats, name: str
) -> pd.DataFrame:
    """`places` has level and code, and `values` is pairs of periods by places. A 0 gets no row."""
    pair, place = np.nonzero(values)
    periods = pd.DataFrame(pairs, columns=["period", "other_period"], dtype="str")
    keys = {
        key: table[key].astype("str").array.take(rows)
        for table, rows in ((places, place), (periods, pair))
        for key in table
    }
    return pd.DataFrame({**keys, name: values[pair, place]})
