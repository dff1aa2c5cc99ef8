"""Find an official table whose rates or denominators are in other units than the survey's."""

from collections.abc import Iterator

import pandas as pd

from panelsae.cells import CELL, PROVINCE_CELL, cell_listing
from panelsae.errors import Problem, listing

# A table further than this factor from the survey's weights is in other units, or counts others.
SAME_UNITS = 2.0
# Fractions are a hundredth of the survey's rates; no real difference in level comes near this.
_FRACTIONS = 20.0


def mixed_denominators(
    official: pd.DataFrame, stand_ins: "pd.Series[float]", place: str
) -> Iterator[Problem]:
    """Any unit will do only if the table serves every province and period."""
    stated = _by_province(official).reindex(stand_ins.index)
    gaps = stated.isna()
    if gaps.all() or not gaps.any():
        return
    ratios = stated[~gaps].groupby("period").sum() / stand_ins[~gaps].groupby("period").sum()
    if not ratios.between(1 / SAME_UNITS, SAME_UNITS).all():
        cause = (
            f"has none for the provinces {cell_listing(gaps.index[gaps].to_frame(index=False))}, "
            "and the survey's or the areas' cannot stand in, since for the other provinces they "
            "are on a different scale from the table."
        )
        remedy = "Fill in those denominators, give the others in the same units, or drop them all."
        yield Problem(f"{place}, column denominator", cause, remedy)


def stand_in_denominators(
    areas: pd.DataFrame,
    direct: pd.DataFrame,
    provinces: pd.DataFrame | None,
    table: pd.DataFrame | None,
) -> "pd.Series[float]":
    """What a province has without an official denominator: the survey's, or its areas' sum."""
    given = [
        each.reindex(columns=[*CELL, "denominator"]) for each in (table, direct) if each is not None
    ]
    cells = pd.concat(given).dropna().drop_duplicates(CELL).merge(areas[["area", "province"]])
    summed = cells.groupby(PROVINCE_CELL)["denominator"].sum().astype(float)
    return summed if provinces is None else _by_province(provinces).combine_first(summed)


def rates_as_fractions(
    official: pd.DataFrame, direct: pd.DataFrame, areas: pd.DataFrame, place: str
) -> Iterator[Problem]:
    """Rates may truly be under 1%, so the survey's level in the same provinces decides."""
    cells = direct.reindex(columns=[*CELL, "direct", "denominator"]).dropna(subset="direct")
    cells = cells.merge(areas[["area", "province"]])
    cells = cells.merge(official[[*PROVINCE_CELL, "estimate"]].dropna())
    weights = cells["denominator"].fillna(1)
    sums = cells[["estimate", "direct"]].mul(weights, axis=0).groupby(cells["period"]).sum()
    far_below = (sums["estimate"] > 0) & (sums["direct"] > _FRACTIONS * sums["estimate"])
    could_be = cells.groupby("period")["estimate"].max() <= 1
    if len(periods := sums.index[far_below & could_be]):
        cause = (
            f"no rate of {listing(periods)} is above 1, and the survey's are over "
            f"{_FRACTIONS:.0f} times as large, so these look like fractions."
        )
        remedy = "Give `estimate` and `se` in percent: 5.2, not 0.052."
        yield Problem(f"{place}, column estimate", cause, remedy)


def _by_province(table: pd.DataFrame) -> "pd.Series[float]":
    rows = table.reindex(columns=[*PROVINCE_CELL, "denominator"]).dropna()
    return rows.set_index(PROVINCE_CELL)["denominator"].astype(float)
