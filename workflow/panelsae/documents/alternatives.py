"""What the bulletin's charts show, in words, for a reader who cannot see them."""

import pandas as pd

from panelsae.documents.indicator_figures import Figures
from panelsae.documents.marks import marks


def over_time(figures: Figures) -> str:
    """The whole's first, last, lowest and highest figures."""
    amounts, words = figures.amounts, figures.words
    shown = figures.whole.history.set_index("period")["estimate"].reindex(figures.periods).dropna()
    when = {
        "first": shown.index[0],
        "last": shown.index[-1],
        "low": shown.idxmin(),
        "high": shown.idxmax(),
    }
    values = {
        name: f"{amounts.short(shown[period])} ({words.period(str(period), 'short')})"
        for name, period in when.items()
    }
    return words("alternative.over_time", **values)


def ends(figures: Figures, ranked: pd.DataFrame) -> str:
    """The highest, the median and the lowest, with their marks."""
    amounts, rows = figures.amounts, ranked.iloc[[0, -1]]
    high, low = (
        f"{name}, {f'{mark} {amounts.short(value)}'.strip()}"
        for name, mark, value in zip(rows["name"], marks(rows), rows["estimate"], strict=True)
    )
    median = amounts.short(ranked["estimate"].median())
    return figures.words("alternative.ends", high=high, median=median, low=low)


def precision(figures: Figures) -> str:
    rse = figures.areas.ranked["rse"]
    values = {"low": rse.min(), "median": rse.median(), "high": rse.max()}
    written = {name: figures.words.number(value, 1) for name, value in values.items()}
    return figures.words("alternative.precision", **written)
