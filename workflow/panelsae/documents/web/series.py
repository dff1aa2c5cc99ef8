"""One indicator's figures for the page: a list for each column, by place and then by period.

All of it is from the published tables and from trace.json, so nothing is withheld here.
"""

from typing import Any

import numpy as np
import pandas as pd

from panelsae.config.release import Colours
from panelsae.documents.bulletin_exhibits import map_classes
from panelsae.documents.indicator_figures import Figures, verdicts
from panelsae.documents.marks import marks
from panelsae.documents.web.places import levels_of, place_ids

# Beyond those shown. They serve comparisons, the parts of a figure and downloads.
FURTHER_DECIMALS = 3
_KEYS = ["id", "period"]
_FINE = ("estimate", "se", "lower", "upper", "direct", "direct_se")
_OPTIONAL = ("adjusted", "adjusted_lower", "adjusted_upper")
_AS_THEY_ARE = ("n", "count", "flag", "doubt", "mark", "series_break", "vintage", "source", "shade")
_SAMPLE_COUNTS = ("kept_records", "dropped_records")


def series_of(
    figures: Figures, ids: list[str], colours: Colours, traced: pd.DataFrame | None = None
) -> dict[str, Any]:
    """`traced` has area, period, the counts of records, and a column for each part of a figure."""
    grid = pd.MultiIndex.from_product([ids, figures.periods], names=_KEYS)
    decimals = figures.amounts.decimals
    shades, legends = _classes(figures, colours)
    rows = _levels(figures).assign(shade=shades).reindex(grid)
    columns = {name: _numbers(rows[name], decimals, FURTHER_DECIMALS) for name in _FINE}
    columns |= {name: _numbers(rows[name], decimals) for name in ("model", "model_se")}
    columns |= {"rse": _numbers(rows["rse"], 1), "denominator": _numbers(rows["denominator"], 0)}
    columns |= {name: _plain(rows[name]) for name in _AS_THEY_ARE if name in rows}
    columns |= {
        name: _numbers(rows[name], decimals, FURTHER_DECIMALS) for name in _OPTIONAL if name in rows
    }
    parts = {}
    if traced is not None:
        cells = traced.set_index(["area", "period"]).rename_axis(_KEYS).reindex(grid)
        columns |= {name: _plain(cells.pop(name)) for name in _SAMPLE_COUNTS}
        parts = {str(name): _numbers(part, decimals + 2) for name, part in cells.items()}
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


def _classes(figures: Figures, colours: Colours) -> tuple["pd.Series[int]", list[Any]]:
    """For each period, the classes that a bulletin's map would have."""
    shown = figures.areas.history.dropna(subset="estimate")
    estimates = shown.set_index(["code", "period"]).rename_axis(_KEYS)["estimate"]
    classes, legends = pd.Series(np.nan, estimates.index), {}
    for period, values in estimates.groupby("period"):
        classes[values.index], legend = map_classes(values, figures.amounts, colours)
        legends[period] = [[key.colour, key.label] for key in legend]
    return classes.astype("Int64"), [legends.get(period, []) for period in figures.periods]


def _changes(figures: Figures, grid: pd.MultiIndex) -> list[dict[str, Any]]:
    """As in the bulletin, that on the period before is seasonally adjusted where it can be."""
    parts, is_adjusted = [], figures.areas.adjusted_changes is not None
    for name, level in levels_of(figures):
        own = level.changes
        if (adjusted := level.adjusted_changes) is not None:
            own = pd.concat([own.loc[own["lag"] != 1], adjusted.loc[adjusted["lag"] == 1]])
        own = own.loc[own["code"].isin(level.latest.index)]
        parts.append(own.assign(id=place_ids(name, own["code"])))
    changes = pd.concat(parts)
    found = []
    for lag in sorted(set(changes.dropna(subset="change")["lag"])):
        rows = changes.loc[changes["lag"] == lag].set_index(_KEYS).reindex(grid)
        numbers = {
            name: _numbers(rows[name], figures.amounts.decimals)
            for name in ("change", "lower", "upper")
        }
        about = {"lag": int(lag), "adjusted": bool(is_adjusted and lag == 1)}
        found.append({**about, "verdict": _plain(verdicts(rows)), **numbers})
    return found


def _numbers(values: "pd.Series[Any]", shown: int, further: int = 0) -> list[Any]:
    """Shortened, except where rounding twice could give another figure than the bulletin's."""
    exact = values.to_numpy(dtype=float, na_value=np.nan)
    from_half = np.abs(np.abs(exact) * 10.0**shown % 1 - 0.5)
    is_close = from_half <= (10.0**-further if further else 1e-6)
    return _plain(pd.Series(np.where(is_close, exact, exact.round(shown + further))))


def _plain(values: "pd.Series[Any]") -> list[Any]:
    """As JSON takes them: None where one is missing, and no `.0`."""
    return [
        None if absent else int(value) if isinstance(value, float) and value % 1 == 0 else value
        for value, absent in zip(values.tolist(), values.isna().tolist(), strict=True)
    ]
