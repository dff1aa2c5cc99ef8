"""Pool the shorter rounds of one period, such as the months of a quarter."""

from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from math import inf
from typing import Literal

import pandas as pd

from panelsae.cleaning.placement import record_rounds, shortness
from panelsae.config.microdata import RawFile
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import parse_period
from panelsae.reading.dates import find_period_columns
from panelsae.reading.raw import RawTable

# The column of rounds, under a name that no variable can have.
ROUND = "survey round"
_MONTH_COLUMNS = ("month", "bulan")


@dataclass(frozen=True)
class Rounds:
    """Each record's round. `column` gave them, if it was taken only for its name."""

    labels: pd.Series
    column: str | None = None

    @property
    def are_guessed(self) -> bool:
        """A column called month may be of birth or of the interview."""
        return self.column is not None and self.column.lower() in _MONTH_COLUMNS


def rounds_of(raw: RawTable, source: RawFile, period: str) -> Rounds:
    """The shortest rounds that the config declares; without any, those that a column suggests."""
    named = max(period, source.round or source.layout.period or period, key=shortness)
    rounds = pd.Series(named, raw.cells.index, "str")
    if source.layout.gives_periods:
        rounds = _refined(rounds, record_rounds(raw, source), period)
    if (rounds != period).any():
        return Rounds(rounds)
    suggested = [
        Rounds(refined, column)
        for column, given in _undeclared(raw, source, period)
        if ((refined := _refined(rounds, given, period)) != period).any()
    ]
    counts = {each.labels.nunique() for each in suggested}
    if len(counts) > 1 and source.layout.pooled_weights == "average":
        columns = " and ".join(str(each.column) for each in suggested)
        cause = f"the columns {columns} divide {period} into different rounds."
        remedy = (
            "Give the one in which the weights add up to the population among the variables, "
            "as `quarter` or `month`, with `year`."
        )
        raise InputError(Problem(source.file, cause, remedy))
    return suggested[0] if suggested else Rounds(rounds)


def _refined(rounds: pd.Series, given: pd.Series | None, period: str) -> pd.Series:
    if given is None or not all(_lies_in(label, period) for label in given.unique()):
        return rounds
    return given.where(given.map(shortness) > rounds.map(shortness), rounds)


def _undeclared(
    raw: RawTable, source: RawFile, period: str
) -> Iterator[tuple[str, pd.Series | None]]:
    """The columns whose names suggest rounds, the likelier first."""
    columns = [name for part, name in find_period_columns(raw).items() if part != "month"]
    if columns and not source.layout.gives_periods:
        yield columns[-1], record_rounds(raw, source)
    month = next(filter(None, map(raw.find, _MONTH_COLUMNS)), None)
    if month and "month" not in source.layout.variables:
        alone = {"variables": {"month": month}, "keep": None, "pooled_weights": None}
        as_declared = {"layout": source.layout.model_copy(update=alone), "named": period}
        yield month, record_rounds(raw, source.model_copy(update=as_declared))


def _lies_in(label: str, period: str) -> bool:
    return parse_period(label).overlaps(parse_period(period))


def pooling_rule(sources: Sequence[RawFile], period: str) -> Literal["average", "sum"] | None:
    rules = {source.layout.pooled_weights for source in sources}
    if len(rules) > 1:
        layouts = listing(dict.fromkeys(source.layout.files for source in sources))
        cause = f"these layouts of {period} differ in it: {layouts}."
        raise InputError(Problem("config, pooled_weights", cause, "Give them all the same."))
    return rules.pop()


def round_totals(
    records: pd.DataFrame, weights: Sequence[str], rounds: pd.Series, period: str
) -> dict[str, dict[str, float]]:
    """Each weight's total in the rounds that it is averaged over: those where it is not all 0."""
    labels = rounds.unique()
    if period in labels or len({shortness(label) for label in labels}) > 1:
        cause = f"is average, but the records of {period} are not in shorter rounds of one length."
        remedy = (
            "Give `month` or `quarter` among the variables, or put {month} or {quarter} in `files`."
        )
        raise InputError(Problem("config, pooled_weights", cause, remedy))
    return {
        name: {str(label): total for label, total in given.groupby(rounds).sum().items()}
        for name in weights
        if name in records and records[name].dtype == float
        if len(given := records[name][records[name].abs().between(0, inf, inclusive="neither")])
    }


def averaged(records: pd.DataFrame, totals: Mapping[str, Sized]) -> pd.DataFrame:
    return records.assign(**{name: records[name] / len(each) for name, each in totals.items()})
