"""Compare the figures in two releases' CSV files, whichever versions of panelsae wrote them."""

from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import BaseModel

from panelsae.errors import InputError, Problem

# Across machines a figure may differ by this share of the indicator's typical figure in its column
# (or of itself, if it is larger): a change near zero is no more exact than any other.
_TOLERANCE = 1e-4
_EXACT = ("n", "province", "vintage", "base_period")
_KEYS = (
    "indicator",
    "breakdown",
    "group",
    "base_group",
    "area",
    "province",
    "level",
    "code",
    "period",
    "year",
    "lag",
)


class CellChange(BaseModel):
    """`gap` is after less before, where both are numbers."""

    row: str
    column: str
    before: str
    after: str
    gap: float | None
    within_tolerance: bool


class TableDifference(BaseModel):
    """A row is named by its keys. `cells` has the largest gaps first."""

    file: str
    rows_compared: int
    rows_removed: list[str]
    rows_added: list[str]
    columns_removed: list[str]
    columns_added: list[str]
    cells: list[CellChange]

    @property
    def within_tolerance(self) -> bool:
        """A later version of panelsae may add columns."""
        lost = self.rows_removed or self.rows_added or self.columns_removed
        return not lost and all(cell.within_tolerance for cell in self.cells)


def compare_tables(before_file: Path, after_file: Path) -> TableDifference:
    before, after = _keyed(before_file), _keyed(after_file)
    rows = before.index.intersection(after.index, sort=False)
    cells = [
        cell
        for column in before.columns.intersection(after.columns, sort=False)
        for cell in _changes(column, before.loc[rows, column], after.loc[rows, column])
    ]
    return TableDifference(
        file=before_file.name,
        rows_compared=len(rows),
        rows_removed=before.index.difference(rows, sort=False).tolist(),
        rows_added=after.index.difference(rows, sort=False).tolist(),
        columns_removed=before.columns.difference(after.columns, sort=False).tolist(),
        columns_added=after.columns.difference(before.columns, sort=False).tolist(),
        cells=sorted(cells, key=lambda cell: -abs(cell.gap or 0)),
    )


def _keyed(file: Path) -> pd.DataFrame:
    try:
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
        keys = [key for key in _KEYS if key in table and (key != "province" or "area" not in table)]
        names = table[keys[0]].str.cat(table[keys[1:]], sep=" ")
    except (ValueError, IndexError):
        remedy = "`panelsae verify` names what has changed in a release."
        raise InputError(Problem(str(file), "is not a release's table.", remedy)) from None
    # A repeated key is a fault, but must show as a row too many rather than stop the comparison.
    repeat = names.groupby(names).cumcount()
    names = names.where(repeat == 0, names + " #" + (repeat + 1).astype(str))
    return table.drop(columns=keys).set_axis(pd.Index(names))


def _changes(column: str, before: "pd.Series[str]", after: "pd.Series[str]") -> list[CellChange]:
    differs = before != after
    if not differs.any():
        return []
    old, new = (pd.to_numeric(side[differs], errors="coerce") for side in (before, after))
    gaps = (new - old).astype(float)
    allowed = _allowed_gaps(column, before)[differs]
    return [
        CellChange(
            row=row,
            column=column,
            before=was,
            after=now,
            gap=float(f"{gap:.12g}") if np.isfinite(gap) else None,
            within_tolerance=bool(abs(gap) <= limit),
        )
        for row, was, now, gap, limit in zip(
            gaps.index, before[differs], after[differs], gaps, allowed, strict=True
        )
    ]


def _allowed_gaps(column: str, texts: "pd.Series[str]") -> "pd.Series[float]":
    """`texts` are indexed by their rows' names, which start with the indicator."""
    size = pd.to_numeric(texts, errors="coerce").astype(float).abs()
    typical = size.groupby(texts.index.str.split(" ").str[0]).transform("mean")
    # The last person of a province goes to whichever area has the largest remainder.
    person = 1 if column in ("count", "count_lower", "count_upper") else 0
    return size.clip(lower=typical) * (0 if column in _EXACT else _TOLERANCE) + person
