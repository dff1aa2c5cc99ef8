"""The order of a series in the page: by place, and then by period."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Floats, Indices


class Slots:
    """Tables whose rows go to their places and periods. Any other row is left out."""

    def __init__(self, ids: Sequence[str], periods: Sequence[str]) -> None:
        self._starts = {each: number * len(periods) for number, each in enumerate(ids)}
        self._steps = {each: number for number, each in enumerate(periods)}
        self._size = len(ids) * len(periods)
        self._tables: list[tuple[pd.DataFrame, Indices]] = []

    def add(self, rows: pd.DataFrame, ids: Sequence[str]) -> None:
        """Rows that are left out go to a spare slot after the last."""
        spare = self._size
        starts = [self._starts.get(each, spare) for each in ids]
        steps = [self._steps.get(each, spare) for each in rows["period"].tolist()]
        slots = np.array(starts, np.intp) + np.array(steps, np.intp)
        self._tables.append((rows, np.minimum(slots, spare)))

    def __contains__(self, column: str) -> bool:
        return any(column in rows for rows, _ in self._tables)

    def numbers(self, column: str) -> Floats:
        return self._column(column, float, np.nan)

    def labels(self, column: str) -> list[Any]:
        """As JSON takes them: None where one is missing."""
        return list(self._column(column, object, None))

    def _column(self, name: str, kind: type, missing: Any) -> NDArray[Any]:
        found: NDArray[Any] = np.full(self._size + 1, missing, kind)
        for rows, slots in self._tables:
            if name in rows:
                found[slots] = rows[name].to_numpy(kind, na_value=missing)
        return found[:-1]
