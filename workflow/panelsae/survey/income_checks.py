"""What in the records would silently distort poverty, a Gini coefficient or a quantile."""

from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.config.survey import OF_INCOMES, Measure
from panelsae.errors import listing
from panelsae.survey.persons import LINE, Respondents

Doubt = Literal["unknown", "codes", "on_the_line", "far_line"]

# Shares of the persons in a period.
_MOST_UNKNOWN, _MOST_ZERO, _MOST_NEGATIVE, _MOST_ON_THE_LINE = 0.05, 0.05, 0.01, 0.02
# Multiples of the median income. A line for a year or a day lies outside, against monthly incomes.
_LOWEST_LINE, _HIGHEST_LINE, _HIGHEST_HEAP = 0.1, 4, 20
_HEAP = 3


def income_doubts(
    persons: pd.DataFrame, respondents: Respondents, measure: Measure
) -> frozenset[Doubt]:
    """Of one period, in which someone has a usable answer."""
    if measure.kind not in OF_INCOMES:
        return frozenset()
    used, income = respondents.used, persons[measure.variable].to_numpy(float)
    y, weight = income[used], np.abs(respondents.weight[used])
    is_among = persons[measure.among].to_numpy(float) == 1 if measure.among else True
    unknown = np.abs(respondents.weight[np.isnan(income) & is_among]).sum()
    typical = float(np.median(y[y > 0])) if (y > 0).any() else np.nan

    def share(applies: np.ndarray) -> float:
        return float(np.average(applies, weights=weight))

    at_the_top = len(np.unique(respondents.household[used][y == y.max()]))
    found: dict[Doubt, bool] = {
        "unknown": unknown > _MOST_UNKNOWN * (unknown + weight.sum()),
        "codes": share(y == 0) > _MOST_ZERO
        or share(y < 0) > _MOST_NEGATIVE
        or (at_the_top >= _HEAP and y.max() > _HIGHEST_HEAP * typical),
    }
    if measure.kind == "poverty":
        line = _lines(persons, measure)[used]
        found["on_the_line"] = share(y == line) > _MOST_ON_THE_LINE
        middle = float(np.median(line))
        found["far_line"] = middle < _LOWEST_LINE * typical or middle > _HIGHEST_LINE * typical
    return frozenset(doubt for doubt, applies in found.items() if applies)


def _lines(persons: pd.DataFrame, measure: Measure) -> Floats:
    if isinstance(measure.line, float):
        return np.full(len(persons), measure.line)
    return persons[LINE].to_numpy(float)


def income_notes(doubts: Mapping[str, frozenset[Doubt]], measure: Measure) -> Iterator[str]:
    """`doubts` is by period. No note gives an amount, which could be someone's income."""
    name = measure.variable

    def periods(doubt: Doubt) -> str:
        return listing(period for period, found in doubts.items() if doubt in found)

    if places := periods("far_line"):
        yield (
            f"The poverty line is under a tenth of the median of {name}, or over four times it, in "
            f"{places}. Check that both are per head, in one currency and for one length of time."
        )
    if places := periods("unknown"):
        yield (
            f"{name} is unknown for over 5% of the persons in {places}. They are left out, which "
            "lowers counts and can bias the figures. Use a weight that makes up for them."
        )
    if places := periods("codes"):
        yield (
            f"{name} is often zero, negative or one very high amount in {places}. These count as "
            "incomes. If they are codes for no answer, make them missing."
        )
    if places := periods("on_the_line"):
        yield (
            f"{name} equals the poverty line for over 2% of the persons in {places}. They count as "
            "not poor, so a slightly higher line would give a much higher headcount."
        )
