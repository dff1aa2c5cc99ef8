"""How a survey's counts differ from binomial ones.

Clustering spreads them more. Persons who stay in a panel spread its counts less from one period to
the next, and binomial errors would then leave nothing for real change.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from panelsae.arrays import Floats
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.lasting import lasting_variance
from panelsae.models.families.rates.counts import Counts
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.unit_data import UnitData


@dataclass(frozen=True)
class Dispersion:
    """A unit's error variance over the binomial: without its panel's part, and with it."""

    transient: float
    total: float

    def effective(self, counts: Counts) -> Counts:
        return Counts(counts.events / self.transient, counts.trials / self.transient)

    def lasting(self, units: UnitData, weights: Floats, share: float) -> Floats:
        """The variance of each area's lasting error in the logit; `weights` are effective ones."""
        by_cell = units.counts * units.cell_means(weights)
        return share * self.total / self.transient * lasting_variance(units, by_cell)


def find_dispersion(
    given: float | Literal["estimated"], units: UnitData, structure: EffectStructure, counts: Counts
) -> Dispersion:
    """From the linear model of the rates, whose variances hold up where most counts are zero."""
    if given != "estimated":
        return Dispersion(given, given)
    if units.counts.max() == 1:
        return Dispersion(1.0, 1.0)
    rates = replace(units, y=counts.rates, size=counts.trials)
    fitted = UnitModel(rates, structure, "reml").fit()
    mean = float(np.mean(counts.rates))
    level = units.x @ fitted.coefficients + fitted.effects[units.area, units.period]
    binomial = max(float(np.mean(level * (1 - level))), mean * (1 - mean) / 4)
    return Dispersion(fitted.scale / binomial, fitted.unit_variance / binomial)
