"""The marks that stand beside a figure in tables and charts, and the notes that explain them."""

import pandas as pd

from panelsae.documents.indicator_figures import Figures

WITHHELD = "x"
NO_SAMPLE = "†"
BREAK = "b"
BY_DOUBT = {"caution": "*", "unreliable": "**", "suppressed": WITHHELD}


def marks(rows: pd.DataFrame) -> list[str]:
    columns = (rows[name].tolist() for name in ("doubt", "unsampled", "series_break"))
    return [
        WITHHELD
        if doubt == "suppressed"
        else BREAK * breaks + NO_SAMPLE * unsampled + BY_DOUBT.get(doubt, "")
        for doubt, unsampled, breaks in zip(*columns, strict=True)
    ]


def mark_notes(figures: Figures, rows: pd.DataFrame) -> list[str]:
    """For the marks that these rows use."""
    words, rules = figures.words, figures.rules
    limits = {"caution": words.exact(rules.caution_rse), "limit": words.exact(rules.unreliable_rse)}
    used = {doubt: mark for doubt, mark in BY_DOUBT.items() if rows["doubt"].eq(doubt).any()}
    if rows["unsampled"].any():
        used["no_sample"] = NO_SAMPLE
    if rows["series_break"].any():
        used["series_break"] = BREAK
    if ((rows["doubt"] == "caution") & (rows["rse"] <= rules.caution_rse)).any():
        used["extreme"] = BY_DOUBT["caution"]
    return [
        f"{mark}\N{NO-BREAK SPACE}{words(f'note.{name}', **limits)}" for name, mark in used.items()
    ]
