"""One indicator's figures for the page: a list for each column, by place and then by period.

All of it is from the published tables and from trace.json, so nothing is withheld here.
"""

from typing import Any

import pandas as pd

from panelsae.config.release import Colours
from panelsae.documents.bulletin_exhibits import map_classes
from panelsae.documents.indicator_figures import Figures, verdicts
from panelsae.documents.marks import marks
from panelsae.documents.web.numbers import Numbers
from panelsae.documents.web.places import levels_of, place_ids

_KEYS = ["id", "period"]
_FIGURES = ("se", "direct_se", "model_se")
_NEAR_ESTIMATE = (
    "lower",
    "upper",
    "direct",
    "model",
    "adjusted",
    "adjusted_lower",
    "adjusted_upper",
)
_WHOLE = ("n", "count", "denominator", "count_lower", "count_upper")
_LABELS = ("flag", "doubt", "mark", "series_break", "vintage", "source", "shade")
_SAMPLE_COUNTS = ("kept_records", "dropped_records")
# Decimals beyond those shown: for comparisons, for downloads and for the parts of a figure.
_FURTHER = 3
# Groups are many, so they have only what a comparison needs, and the gist of how they were made.
_FURTHER_IN_GROUPS = {"estimate": 1, "se": 1}
_NOT_IN_GROUPS = ("denominator", "count_lower", "count_upper", "model", "model_se")


def series_of(
    figures: Figures,
    ids: list[str],
    colours: Colours,
    traced: pd.DataFrame | None = None,
    *,
    is_group: bool = False,
) -> dict[str, Any]:
    """`traced` has area, period, the counts of records, and a column for each part of a figure."""
    grid = pd.MultiIndex.from_product([ids, figures.periods], names=_KEYS)
    shades, legends = _classes(figures, colours)
    rows = _levels(figures).assign(shade=shades).reindex(grid)
    if is_group:
        rows = rows.drop(columns=list(_NOT_IN_GROUPS), errors="ignore")
    decimals = figures.amounts.decimals
    columns = _figures(rows, decimals, is_group=is_group)
    columns |= {name: _plain(rows[name]) for name in _LABELS if name in rows}
    parts = {}
    if traced is not None:
        cells = traced.set_index(["area", "period"]).rename_axis(_KEYS).reindex(grid)
        columns |= {name: Numbers.of(cells.pop(name), 0).coded() for name in _SAMPLE_COUNTS}
        parts = {str(name): Numbers.of(part, decimals + 2).coded() for name, part in cells.items()}
    return {
        "columns": columns,
        "parts": parts,
        "changes": _changes(figures, grid),
        "legends": legends,
    }


def _levels(figures: Figures) -> pd.DataFrame:
    parts = [
        level.history.assign(id=place_ids(name, level.history["code"]), mark=marks(level.history))
        for name, level in levels_of(figures)
    ]
    return pd.concat(parts).set_index(_KEYS)


def _figures(rows: pd.DataFrame, decimals: int, *, is_group: bool) -> dict[str, Any]:
    def held(name: str) -> Numbers:
        further = _FURTHER_IN_GROUPS.get(name, 0) if is_group else _FURTHER
        return Numbers.of(rows[name], decimals, further)

    estimate = held("estimate")
    return {
        "estimate": estimate.coded(),
        "rse": Numbers.of(rows["rse"], 1).coded(),
        **{name: held(name).coded() for name in _FIGURES if name in rows},
        **{
            name: held(name).coded(("estimate", estimate))
            for name in _NEAR_ESTIMATE
            if name in rows
        },
        **{name: Numbers.of(rows[name], 0).coded() for name in _WHOLE if name in rows},
    }


def _classes(figures: Figures, colours: Colours) -> tuple["pd.Series[int]", list[Any]]:
    """For each period, the classes that a bulletin's map would have."""
    shown = figures.areas.history.dropna(subset="estimate").reset_index(drop=True)
    classes, legends = pd.Series(0, shown.index), {}
    for period, values in shown["estimate"].groupby(shown["period"]):
        classes.loc[values.index], legend = map_classes(values, figures.amounts, colours)
        legends[period] = [[key.colour, key.label] for key in legend]
    cells = pd.MultiIndex.from_frame(shown[["code", "period"]], names=_KEYS)
    in_order = [legends.get(period, []) for period in figures.periods]
    return classes.astype("Int64").set_axis(cells), in_order


def _changes(figures: Figures, grid: pd.MultiIndex) -> list[dict[str, Any]]:
    """As in the bulletin, that on the period before is seasonally adjusted where it can be."""
    parts, is_adjusted = [], figures.areas.adjusted_changes is not None
    for name, level in levels_of(figures):
        own = level.changes
        if (adjusted := level.adjusted_changes) is not None:
            own = pd.concat([own.loc[own["lag"] != 1], adjusted.loc[adjusted["lag"] == 1]])
        own = own.loc[own["code"].isin(level.latest.index)]
        parts.append(own.assign(id=place_ids(name, own["code"])))
    changes, found = pd.concat(parts), []
    for lag in sorted(set(changes.dropna(subset="change")["lag"])):
        rows = changes.loc[changes["lag"] == lag].set_index(_KEYS).reindex(grid)
        change, lower, upper = (
            Numbers.of(rows[name], figures.amounts.decimals)
            for name in ("change", "lower", "upper")
        )
        columns = {
            "change": change.coded(),
            "lower": lower.coded(("change", change)),
            "upper": upper.coded(("change", change)),
            "verdict": _plain(verdicts(rows)),
        }
        found.append(
            {"lag": int(lag), "adjusted": is_adjusted and int(lag) == 1, "columns": columns}
        )
    return found


def _plain(values: "pd.Series[Any]") -> list[Any]:
    """As JSON takes them: None where one is missing."""
    pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
    return [None if absent else value for value, absent in pairs]
