"""The places of a release in one list: the areas, then the provinces, then the whole."""

from collections.abc import Iterator

import pandas as pd

from panelsae.documents.indicator_figures import Figures, Level
from panelsae.documents.language import capitalised

WHOLE = "total/"


def levels_of(figures: Figures) -> Iterator[tuple[str, Level]]:
    yield "area", figures.areas
    yield "province", figures.provinces
    yield "total", figures.whole


def place_ids(level: str, codes: "pd.Series[str]") -> "pd.Series[str]":
    """As a link names them. An area and a province may have the same code."""
    if level == "total":
        return pd.Series(WHOLE, codes.index, dtype="str")
    return codes if level == "area" else "province/" + codes.astype("str")


def places_of(figures: Figures) -> pd.DataFrame:
    """`above` is the place that a series is drawn against."""
    parts = []
    for name, level in levels_of(figures):
        rows = level.latest.reset_index()
        province = rows["province"] if name == "area" else pd.Series("", rows.index)
        above = "" if name == "total" else WHOLE
        part = rows[["code", "name"]].assign(level=name, province=province, above=above)
        if name == "area" and len(figures.provinces.latest):
            part["above"] = place_ids("province", province)
        if name == "total":
            part["name"] = part["name"].map(capitalised)
        parts.append(part.assign(id=place_ids(name, rows["code"])))
    return pd.concat(parts, ignore_index=True)
