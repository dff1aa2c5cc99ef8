"""Check a user's values with pandera, and say what broke without showing any of them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pandera.pandas as pa

from panelsae.artifacts.schemas import broken_rules
from panelsae.errors import Problem, listing

_MISSING = "not_nullable"


@dataclass(frozen=True)
class Bounds:
    nullable: bool = True
    minimum: float | None = None
    maximum: float | None = None
    whole: bool = False

    def admit(self, numbers: pd.Series) -> bool:
        too_low = self.minimum is not None and (numbers < self.minimum).any()
        is_broken = self.whole and (numbers.dropna() % 1 != 0).any()
        return not (
            too_low or is_broken or (self.maximum is not None and (numbers > self.maximum).any())
        )


def in_rows(rows: pd.Index | list[int]) -> str:
    return f"in row{'s' if len(rows) > 1 else ''} {listing(rows)}"


def value_problems(
    table: pd.DataFrame,
    bounds: Mapping[str, Bounds],
    places: Mapping[str, str],
    remedy: str = "Correct these rows.",
) -> list[Problem]:
    """One problem for each rule that a column breaks. The table's index is its row numbers."""
    schema = pa.DataFrameSchema(
        {
            name: pa.Column(
                nullable=each.nullable, checks=_checks(each) if table[name].dtype == float else []
            )
            for name, each in bounds.items()
        }
    )
    return [
        Problem(
            places[name],
            f"{name} is {'missing' if rule == _MISSING else rule} {in_rows(rows)}.",
            remedy,
        )
        for name, rule, rows in broken_rules(table, schema)
    ]


def _checks(bounds: Bounds) -> list[pa.Check]:
    checks = [pa.Check(np.isfinite, error="infinite")]
    if (low := bounds.minimum) is not None:
        checks.append(pa.Check(lambda x: x >= low, error=f"below {low:g}" if low else "negative"))
    if (high := bounds.maximum) is not None:
        checks.append(pa.Check(lambda x: x <= high, error=f"above {high:g}"))
    if bounds.whole:
        checks.append(pa.Check(lambda x: x == np.floor(x), error="not a whole number"))
    return checks
