"""One indicator's tables, rounded as they are published."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Indices
from panelsae.artifacts.benchmarking import COUNT_ERRORS, Benchmarked
from panelsae.artifacts.groups import GROUP
from panelsae.cells import PROVINCE_CELL

# Enough that the areas' weighted mean is the province's to 1e-7, and few enough to hide the last
# bits, in which machines differ.
_RATE_DECIMALS = 7
_SIGNIFICANT = 10
_COUNT_DECIMALS = {"count": 6, **dict.fromkeys(COUNT_ERRORS, 2)}
_FIGURES = {
    "direct",
    "direct_se",
    "model",
    "model_se",
    "estimate",
    "se",
    "lower",
    "upper",
    "change",
}

# Each table of levels, its table of changes, and the column that names a place in both.
LEVELS: tuple[tuple[str, str, list[str]], ...] = (
    ("estimates", "changes", ["area"]),
    ("provinces", "province_changes", ["province"]),
    ("totals", "total_changes", []),
)
Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Rounding:
    """An indicator's figures all have the same decimals, so that differences are exact."""

    decimals: int

    def __call__(self, table: pd.DataFrame) -> pd.DataFrame:
        decimals, is_of_levels = dict.fromkeys(_FIGURES, self.decimals), "estimate" in table
        decimals |= _COUNT_DECIMALS if is_of_levels else {}
        # DataFrame.round would take every column apart, at several times the cost.
        table = table.assign(
            **{
                name: table[name].round(decimals[name])
                for name, dtype in zip(_listed(table.columns), table.dtypes, strict=True)
                if name in decimals and dtype.kind == "f"
            }
        )
        if not is_of_levels:
            return table
        size = table["estimate"].abs()
        return table.assign(
            rse=(100 * table["se"] / size.where(size > 0)).round(_RATE_DECIMALS),
            denominator=[float(f"{value:.{_SIGNIFICANT}g}") for value in table["denominator"]],
        )


def rounding_of(benchmarked: Benchmarked) -> Rounding:
    if benchmarked.record.kind == "rate":
        return Rounding(_RATE_DECIMALS)
    largest = benchmarked.estimates["estimate"].abs().max() or 1
    return Rounding(max(_SIGNIFICANT - 1 - int(np.floor(np.log10(largest))), 0))


def rounded_tables(benchmarked: Benchmarked, period: str, rounding: Rounding) -> Tables:
    tables = {}
    for levels, changes, _ in LEVELS:
        tables[levels] = rounding(getattr(benchmarked, levels)).assign(vintage=period)
        tables[changes] = rounding(getattr(benchmarked, changes))
    return tables


def group_keys(table: pd.DataFrame) -> list[str]:
    """An indicator's groups go through these stages together, in tables with two more keys."""
    return GROUP if "breakdown" in table else []


def look_up_level(
    rows: pd.DataFrame, table: pd.DataFrame, place: list[str], column: str
) -> "pd.Series[float]":
    """`table`'s column in each row's place and period; and in its group, if `table` has groups."""
    return look_up(rows, table, [*group_keys(table), *place, "period"], column)


def among(rows: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> "pd.Series[bool]":
    """Which of `rows` have the keys of one of `others`."""
    return pd.Series(rows_in(others, rows, keys) >= 0, rows.index)


def look_up(
    rows: pd.DataFrame, table: pd.DataFrame, keys: list[str], column: str
) -> "pd.Series[float]":
    """`table`'s column for each of `rows`, NaN where it has no such row."""
    return look_up_each(rows, table, keys, [column])[column]


def look_up_each(
    rows: pd.DataFrame, table: pd.DataFrame, keys: list[str], columns: Iterable[str]
) -> dict[str, "pd.Series[float]"]:
    found = rows_in(table, rows, keys)
    return {
        name: pd.Series(table[name].array.take(found, allow_fill=True), rows.index, name=name)
        for name in columns
    }


def rows_in(table: pd.DataFrame, rows: pd.DataFrame, keys: list[str]) -> Indices:
    """Where `table` last has the keys of each of `rows`, or -1."""
    known, wanted = (
        zip(*(_listed(each[key]) for key in keys), strict=True) for each in (table, rows)
    )
    position = {key: at for at, key in enumerate(known)}
    return np.array([position.get(key, -1) for key in wanted], dtype=np.intp)


def _listed(values: "pd.Series[Any] | pd.Index[Any]") -> list[Any]:
    """Their own `tolist` fetches text from Arrow one value at a time."""
    return list(values.to_numpy(object))


def at_both_ends(
    changes: pd.DataFrame, levels: pd.DataFrame, place: list[str], column: str
) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    """A column of the levels in each change's period, and in its base period."""
    now, base = (
        look_up_level(rows, levels, place, column)
        for rows in (changes, changes.assign(period=changes["base_period"]))
    )
    return now, base


def with_exact_changes(tables: Tables, rounding: Rounding) -> Tables:
    """Make each change the difference of the two published figures; none if one is withheld."""
    exact = dict(tables)
    for levels, changes, place in LEVELS:
        now, base = at_both_ends(tables[changes], tables[levels], place, "estimate")
        table = tables[changes].assign(change=(now - base).round(rounding.decimals))
        table.loc[table["change"].isna(), ["se", "lower", "upper"]] = np.nan
        exact[changes] = table
    return exact


def largest_gap(tables: Tables, kind: str = "rate") -> float | None:
    """How far a province is from its areas, in its figure, denominator or count; relative."""
    areas = tables["estimates"]
    areas = areas[areas["benchmarked"].astype(bool)]
    provinces = tables["provinces"]
    if kind == "total":
        areas, provinces = (
            t.assign(estimate=t["estimate"] / t["denominator"]) for t in (areas, provinces)
        )
    mass = areas["estimate"] * areas["denominator"]
    groups, sizes = [areas[key] for key in group_keys(areas)], areas["estimate"].abs()
    typical = sizes.groupby(groups).transform("mean") if groups else sizes.mean()
    parts = pd.DataFrame(
        {
            "mass": mass,
            "size": mass.abs(),
            # Rounding leaves a figure near zero no relative precision, so it has a floor.
            "floor": typical * areas["denominator"],
            "denominator": areas["denominator"],
            "count": areas["count"].astype(float),
        }
    )
    keys = [*group_keys(areas), *PROVINCE_CELL]
    sums = parts.groupby([areas[key] for key in keys]).sum(skipna=False)
    stated = provinces.set_index(keys).reindex(sums.index)
    size = sums["size"].clip(sums["floor"])
    gaps = pd.concat(
        [
            (sums["mass"] - stated["estimate"] * sums["denominator"]) / size,
            sums["denominator"] / stated["denominator"] - 1,
            sums["count"] - stated["count"].astype(float),
        ]
    ).dropna()
    return None if gaps.empty else float(gaps.abs().max())
