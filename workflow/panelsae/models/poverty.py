"""The measures of an income distribution, by name, and what a fit needs in order to give them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import pandas as pd

from panelsae.arrays import Floats
from panelsae.models.request import FitRequest
from panelsae.prediction import Prediction

# A number, or a table of area, optionally period, and line.
Line = float | pd.DataFrame


@dataclass(frozen=True)
class Statistic:
    """`name` is one of POVERTY_POWERS, with a `line`; or gini; or quantile."""

    name: str
    line: Line | None = None
    probability: float = 0.5


class Predicted(Protocol):
    """One statistic for every cell. `parts` are as a fit's components."""

    @property
    def prediction(self) -> Prediction: ...

    @property
    def parts(self) -> Mapping[str, Floats]: ...


class Incomes(Protocol):
    """What a model of incomes knows of their whole distribution."""

    def predicted(
        self, statistics: Sequence[Statistic], request: FitRequest
    ) -> tuple[Sequence[Predicted], list[str]]:
        """With the errors that `request` asks for, and any notes."""
