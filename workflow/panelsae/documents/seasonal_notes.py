"""What the documents say of a seasonal adjustment."""

from collections.abc import Iterator

import pandas as pd
from markupsafe import Markup

from panelsae.documents.indicator_figures import Figures


def adjusted_finding(figures: Figures) -> Iterator[Markup]:
    amounts = figures.amounts
    for _, whole in figures.whole.latest.iterrows():
        if pd.notna(whole.get("adjusted_lower")):
            yield figures.words.rich(
                "seasonal.finding",
                noun=amounts.noun,
                value=amounts.full(whole["adjusted"]),
                interval=amounts.interval(whole["adjusted_lower"], whole["adjusted_upper"]),
            )


def seasonal_method(figures: Figures) -> Iterator[str]:
    words, record = figures.words, figures.quality.seasonal
    if record:
        yield words("seasonal.method")
    if record and record.shocks:
        periods = dict.fromkeys(words.period(each.period, "short") for each in record.shocks)
        yield words("seasonal.shocks", periods=words.list(list(periods)))
