"""Each unit's events and trials: as given, or effective counts from a rate and its size."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem
from panelsae.models.inputs.columns import positive_numbers, refuse_rows
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.inputs.weighting import Weighting

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Counts:
    events: Floats
    trials: Floats

    @property
    def rates(self) -> Floats:
        return self.events / self.trials


def read_counts(units: UnitData, maximum: float) -> Counts:
    table, response = units.table, units.response
    if "trials" in table:
        trials = positive_numbers(table, "trials", "data", "Leave out the units with nobody.")
        rates = units.y / trials
        cause, remedy = f"{response} is outside 0 to trials", "Give the number of events."
        _refuse_rates_as_events(units, trials)
    elif "size" in table or np.isin(units.y, (0, maximum)).all():
        trials, rates = units.size, units.y / maximum
        cause = f"the rate {response} is outside 0 to {maximum:g}"
        remedy = "Set the option maximum to 100 for percentages; give counts a column trials."
    else:
        cause = "it has neither a column trials nor a column size"
        remedy = f"Add trials if {response} counts events, or size if it is a rate."
        raise InputError(Problem("data", cause, remedy))
    refuse_rows(table, (rates < -_ROUNDING) | (rates > 1 + _ROUNDING), "data", cause, remedy)
    if (rates <= 0).all() or (rates >= 1).all():
        cause = f"by {response}, the event happens to nobody or to everybody"
        raise InputError(Problem("data", cause, "Check the outcome's column and its definition."))
    if units.weight is not None:
        trials = Weighting.of(units.cell, units.weight, trials).size
    return Counts(np.clip(rates, 0, 1) * trials, trials)


def _refuse_rates_as_events(units: UnitData, trials: Floats) -> None:
    """Effective counts need not be whole, but fractions alone, beside whole trials, are rates."""
    whole_trials = (trials == np.rint(trials)).all() and trials.max() > 1
    if whole_trials and units.y.max() <= 1 and (units.y != np.rint(units.y)).any():
        cause = f"{units.response} looks like a rate, and beside trials it must count events"
        raise InputError(Problem("data", cause, "Give the events, or rename trials to size."))
