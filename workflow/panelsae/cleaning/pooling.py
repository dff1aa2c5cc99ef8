"""Pool the shorter rounds of one period, such as the months of a quarter."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from panelsae.cleaning.placement import record_rounds
from panelsae.config.microdata import RawFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import parse_period
from panelsae.reading.raw import RawTable

# The column of rounds, under a name that no variable can have.
ROUND = "survey round"
_LONGEST_FIRST = ("", "H", "Q", "M")
_MONTH_COLUMNS = ("month", "bulan")


def rounds_of(raw: RawTable, source: RawFile, period: str) -> pd.Series:
    """Each record's round: the shortest span that the file's name or its columns give."""
    named = max(period, source.round or source.layout.period or period, key=_shortness)
    rounds = pd.Series(named, raw.cells.index, "str")
    for given in (record_rounds(raw, source), _undeclared_months(raw, source, period)):
        if given is not None and all(_lies_in(label, period) for label in given.unique()):
            shorter = [label for label in given.unique() if _shortness(label) > _shortness(named)]
            rounds = given.where(given.isin(shorter), rounds)
    return rounds


def _undeclared_months(raw: RawTable, source: RawFile, period: str) -> pd.Series | None:
    """A column called month dates no record unasked, but it is reason enough for a warning."""
    column = next(filter(None, map(raw.find, _MONTH_COLUMNS)), None)
    if column is None or "month" in source.layout.variables:
        return None
    layout = source.layout.model_copy(update={"variables": {"month": column}, "keep": None})
    return record_rounds(raw, source.model_copy(update={"layout": layout, "named": period}))


def _lies_in(label: str, period: str) -> bool:
    return parse_period(label).overlaps(parse_period(period))


def pooling_rule(sources: Sequence[RawFile], period: str) -> Literal["average", "sum"] | None:
    rules = {source.layout.pooled_weights for source in sources}
    if len(rules) > 1:
        layouts = listing(dict.fromkeys(source.layout.files for source in sources))
        cause = f"these layouts of {period} differ in it: {layouts}."
        raise InputError(Problem("config, pooled_weights", cause, "Give them all the same."))
    return rules.pop()


def averaged(
    records: pd.DataFrame, weights: Sequence[str], rounds: Sequence[str], period: str
) -> pd.DataFrame:
    if period in rounds or len({_shortness(label) for label in rounds}) > 1:
        cause = f"is average, but the records of {period} are not in shorter rounds of one length."
        remedy = (
            "Give `month` or `quarter` among the variables, or put {month} or {quarter} in `files`."
        )
        raise InputError(Problem("config, pooled_weights", cause, remedy))
    held = [name for name in weights if name in records and records[name].dtype == float]
    return records.assign(**{name: records[name] / len(rounds) for name in held})


def _shortness(label: str) -> int:
    return _LONGEST_FIRST.index(label.strip("0123456789"))
