"""One indicator's figures for the page: a list for each column, by place and then by period.

All of it is from the published tables and from trace.json, so nothing is withheld here.
"""

from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.config.release import Colours
from panelsae.documents.bulletin_exhibits import map_classes
from panelsae.documents.exhibit import Key
from panelsae.documents.indicator_figures import Figures, verdicts_from
from panelsae.documents.marks import marks
from panelsae.documents.web.numbers import Numbers
from panelsae.documents.web.places import levels_of, place_ids
from panelsae.documents.web.slots import Slots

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
_LABELS = ("flag", "doubt", "mark", "series_break", "vintage", "source")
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
    rows, decimals = Slots(ids, figures.periods), figures.amounts.decimals
    for name, level in levels_of(figures):
        history = level.history.assign(mark=marks(level.history))
        rows.add(history, place_ids(name, history["code"]).tolist())
    columns = _figures(rows, decimals, is_group=is_group)
    columns |= {name: rows.labels(name) for name in _LABELS if name in rows}
    is_area = pd.Index(ids).isin(figures.areas.history["code"].unique())
    by_period = np.where(is_area, rows.numbers("estimate").reshape(len(ids), -1).T, np.nan)
    columns["shade"], legends = _classes(figures, by_period, colours)
    parts = {}
    if traced is not None:
        cells = Slots(ids, figures.periods)
        cells.add(traced, traced["area"].tolist())
        columns |= {name: Numbers.of(cells.numbers(name), 0).coded() for name in _SAMPLE_COUNTS}
        names = traced.columns.drop(["area", "period", *_SAMPLE_COUNTS])
        parts = {name: Numbers.of(cells.numbers(name), decimals + 2).coded() for name in names}
    return {
        "columns": columns,
        "parts": parts,
        "changes": _changes(figures, ids),
        "legends": legends,
    }


def _figures(rows: Slots, decimals: int, *, is_group: bool) -> dict[str, Any]:
    def held(name: str) -> Numbers:
        further = _FURTHER_IN_GROUPS.get(name, 0) if is_group else _FURTHER
        return Numbers.of(rows.numbers(name), decimals, further)

    def given(names: tuple[str, ...]) -> list[str]:
        return [
            name for name in names if name in rows and not (is_group and name in _NOT_IN_GROUPS)
        ]

    estimate = held("estimate")
    return {
        "estimate": estimate.coded(),
        "rse": Numbers.of(rows.numbers("rse"), 1).coded(),
        **{name: held(name).coded() for name in given(_FIGURES)},
        **{name: held(name).coded(("estimate", estimate)) for name in given(_NEAR_ESTIMATE)},
        **{name: Numbers.of(rows.numbers(name), 0).coded() for name in given(_WHOLE)},
    }


def _classes(figures: Figures, by_period: Floats, colours: Colours) -> tuple[list[Any], list[Any]]:
    """For each period, the classes that a bulletin's map of these estimates would have."""
    classes, legends = np.full(by_period.shape, None), []
    for own, estimates in zip(classes, by_period, strict=True):
        legend: list[Key] = []
        if (shown := ~np.isnan(estimates)).any():
            own[shown], legend = map_classes(estimates[shown], figures.amounts, colours)
        legends.append([[key.colour, key.label] for key in legend])
    return classes.T.ravel().tolist(), legends


def _changes(figures: Figures, ids: list[str]) -> list[dict[str, Any]]:
    """As in the bulletin, that on the period before is seasonally adjusted where it can be."""
    parts, lags, found = [], set[int](), []
    for name, level in levels_of(figures):
        own = level.changes
        if (adjusted := level.adjusted_changes) is not None:
            own = pd.concat([own.loc[own["lag"] != 1], adjusted.loc[adjusted["lag"] == 1]])
        shown = level.history["code"][level.history["period"] == level.period]
        is_shown = own["code"].isin(shown).to_numpy()
        own_lags = own["lag"].to_numpy(int)
        lags.update(own_lags[is_shown & own["change"].notna().to_numpy()].tolist())
        parts.append((own, np.where(is_shown, place_ids(name, own["code"]), ""), own_lags))
    is_adjusted = figures.areas.adjusted_changes is not None
    for lag in sorted(lags):
        rows = Slots(ids, figures.periods)
        for own, places, own_lags in parts:
            rows.add(own, np.where(own_lags == lag, places, "").tolist())
        exact = [rows.numbers(name) for name in ("change", "lower", "upper")]
        change, lower, upper = (Numbers.of(each, figures.amounts.decimals) for each in exact)
        columns = {
            "change": change.coded(),
            "lower": lower.coded(("change", change)),
            "upper": upper.coded(("change", change)),
            "verdict": verdicts_from(*exact[1:]).tolist(),
        }
        found.append({"lag": lag, "adjusted": is_adjusted and lag == 1, "columns": columns})
    return found
