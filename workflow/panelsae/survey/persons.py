"""Cleaned person records, and which of them an indicator uses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Floats, Indices
from panelsae.artifacts.cleaning import read_records
from panelsae.artifacts.survey import Exclusion, PersonCount
from panelsae.config.survey import Measure
from panelsae.errors import InputError, Problem, raise_problems
from panelsae.shortfall import POVERTY_POWERS, shortfall
from panelsae.survey.checks import measure_problems

Records = Mapping[str, pd.DataFrame]
# The column of each record's poverty line, where a table gives them. No variable has such a name.
LINE = "poverty line"


class RecordFiles(Mapping[str, pd.DataFrame]):
    """Records by period, read when asked for, so that one period is in memory at a time."""

    def __init__(self, periods: Sequence[str], files: Sequence[Path]) -> None:
        self._files = dict(zip(periods, files, strict=True))

    def __getitem__(self, period: str) -> pd.DataFrame:
        return read_records(self._files[period])

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)


@dataclass(frozen=True)
class Respondents:
    """One entry for each record. `y` is 0 or 1 for a rate, and 0 for those who are not `used`.

    For poverty, `y` is the record's part in the measure, from 0 to 1.
    `household` is the household's key, or the person's where no household is known.
    """

    used: NDArray[np.bool_]
    y: Floats
    weight: Floats
    household: Indices
    count: PersonCount

    @cached_property
    def rows(self) -> Indices:
        """Of those who are used."""
        return np.flatnonzero(self.used)


def select_respondents(
    persons: pd.DataFrame, measure: Measure, period: str, negative_weights: bool = False
) -> Respondents:
    """Leave out, and count, those outside `among` and those with an unknown answer."""
    raise_problems(measure_problems(persons, measure, period, negative_weights))
    y = persons[measure.variable].to_numpy(float)
    weight = persons[measure.weight].to_numpy(float)
    if measure.members:
        weight = weight * persons[measure.members].to_numpy(float)
    if measure.kind == "poverty":
        line = measure.line if isinstance(measure.line, float) else persons[LINE]
        power = POVERTY_POWERS[measure.measure or "headcount"]
        y = np.where(np.isnan(y), y, shortfall(y, np.asarray(line, dtype=float), power))
    among = persons[measure.among].to_numpy(float) if measure.among else np.ones(len(y))
    reasons: dict[Exclusion, NDArray[np.bool_]] = {
        "outside_among": among == 0,
        "among_unknown": np.isnan(among),
        "weight_zero": weight == 0,
        "missing": np.isnan(y),
    }
    used, left_out = np.ones(len(y), bool), {}
    for reason, applies in reasons.items():
        left_out[reason] = int(np.count_nonzero(used & applies))
        used &= ~applies
    remaining = len(y) - sum(left_out.values())
    count = PersonCount(period=period, records=len(y), used=remaining, left_out=left_out)
    keys = [persons[name].to_numpy() for name in ("household", "person") if name in persons]
    household = keys[0] if keys else np.arange(len(y))
    weight = np.where(np.isnan(weight), 0, weight)
    return Respondents(used, np.where(used, y, 0), weight, household, count)


def published_scale(measure: Measure) -> float:
    return 100 if measure.figure_kind == "rate" else 1


def nobody_to_measure(measure: Measure) -> InputError:
    cause = "no person in any period is in `among` with a known value and a positive weight."
    remedy = "Check the definitions of `variable`, `among` and `weight` against the codebook."
    return InputError(Problem(f"variable {measure.variable}", cause, remedy))
