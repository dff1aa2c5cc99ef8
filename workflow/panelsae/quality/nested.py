"""What one rate's published figures ask of another that is worked out from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.cells import CELL
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import sorted_periods
from panelsae.quality.disclosure import DIRECT, FIGURES, PUBLISHED
from panelsae.quality.rounding import LEVELS, Tables, look_up, look_up_level


@dataclass(frozen=True)
class Sources:
    """The published tables of the rate that an indicator is the remainder of, and is within."""

    name: str
    inner: Tables | None
    outer: Tables | None

    def __call__(self, tables: Tables) -> Tables:
        """The indicator's tables, without what would give back a figure that these withhold."""
        if self.inner is not None:
            return _withheld_with(tables, [each for each in (self.inner, self.outer) if each])
        return without_outer_counts(tables, self.outer) if self.outer else tables

    def require_agreement(self, tables: Tables) -> None:
        for source in filter(None, (self.inner, self.outer)):
            require_same_vintages(self.name, "the rates that it is tied to", tables, source)
        if self.outer and not self.inner:
            rows = tables["estimates"]
            counts = look_up(rows, self.outer["estimates"], CELL, "count").astype(float)
            _refuse(
                self.name,
                "the rate that it is within",
                rows[(counts - rows["denominator"]).abs() > 0],
            )


def without_outer_counts(tables: Tables, outer: Tables) -> Tables:
    """Where the outer rate is withheld so is its count, which is this rate's denominator.

    A province or the total then loses its rate too, which with the others' would give that count.
    """
    shown = dict(tables)
    for name, _, place in LEVELS:
        rows = shown[name] = tables[name].copy()
        lost = look_up_level(rows, outer[name], place, "estimate").isna()
        rows.loc[lost, list(rows.filter(regex="^(denominator|count)"))] = np.nan
        if name != "estimates":
            rows.loc[lost, rows.columns.intersection(PUBLISHED)] = np.nan
    return shown


def _withheld_with(tables: Tables, sources: Sequence[Tables]) -> Tables:
    """A remainder, with either of the rates that it comes from, gives back the other."""
    shown = dict(tables)
    for name, _, place in LEVELS:
        rows = shown[name] = tables[name].copy()
        for source in sources:
            lost = look_up_level(rows, source[name], place, "estimate").isna()
            rows.loc[lost, rows.columns.intersection(FIGURES)] = np.nan
            if name == "estimates":
                rows.loc[lost, "flag"] = "suppressed"
                rows.loc[look_up(rows, source[name], CELL, "direct").isna(), DIRECT] = np.nan
    return shown


def require_same_vintages(name: str, others: str, own: Tables, tied: Tables) -> None:
    """Figures that are repeated and figures that are estimated anew would not add up."""
    rows = own["estimates"]
    differ = look_up(rows, tied["estimates"], CELL, "vintage") != rows["vintage"]
    _refuse(name, others, rows[differ])


def _refuse(name: str, others: str, rows: pd.DataFrame) -> None:
    if periods := sorted_periods(rows["period"].unique()):
        cause = (
            f"it must add up with {others}, but `revisions: keep` would repeat figures for "
            f"{listing(periods)} that were published without that tie."
        )
        remedy = "Name those periods in quality.revise_periods for this release."
        raise InputError(Problem(f"config, indicators.{name}", cause, remedy))
