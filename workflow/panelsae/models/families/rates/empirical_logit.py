"""The linear model of each unit's empirical logit, and the way back to a rate.

expit of the empirical logit is (r + 1/2) / (n + 1). So the rate is ((n + 1) m - 1/2) / n, with m
the mean of expit over a unit's error and over what the sample leaves unknown of v + u. Logits of
small counts are far from normal, so one offset to them all makes the sample's overall rate hold.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from panelsae.arrays import Floats, diagonal
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.driver import FittedUnits, Residuals, Summary, decompose, summarise
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.mse import effect_error
from panelsae.models.families.rates.counts import Counts, read_counts
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.request import Method
from panelsae.models.scales import mean_expit, mean_expit_slope
from panelsae.prediction import Prediction

# Undoing the 1/2 can overshoot zero. A rate keeps at least this share of its distance from a bound.
_LEAST_SHARE = 0.05
_LARGEST_OFFSET = 30.0


@dataclass(frozen=True)
class _Rates:
    """A cell's rate as a function of its logit. `spread` is the variance of its units' logits."""

    trials: Floats
    spread: Floats
    offset: float = 0.0

    def at(self, eta: Floats, unknown: Floats | float = 0.0) -> Floats:
        shrunk = mean_expit(eta + self.offset, self.spread + unknown)
        rates = shrunk + (shrunk - 0.5) / self.trials
        return np.clip(rates, _LEAST_SHARE * shrunk, 1 - _LEAST_SHARE * (1 - shrunk))

    def slope(self, eta: Floats, unknown: Floats) -> Floats:
        return mean_expit_slope(eta + self.offset, self.spread + unknown) * (1 + 1 / self.trials)


class EmpiricalLogit(FittedUnits):
    """`plain` publishes the inverse logit."""

    maximum: float

    def __init__(
        self,
        units: UnitData,
        structure: EffectStructure,
        method: Method,
        *,
        maximum: float,
        lasting_share: float,
        plain: bool,
    ) -> None:
        self.data, self.maximum, self._plain = units, maximum, plain
        counts, self.replicate_size = read_counts(units, maximum), units.x.size
        logits = np.log((counts.events + 0.5) / (counts.trials - counts.events + 0.5))
        model = UnitModel(replace(units, y=logits).weighted(bounded=True), structure, method)
        self._model = model = model.with_lasting_error(lasting_share)
        self._fitted = fitted = model.fit()
        self._error = effect_error(fitted)
        self._eta = model.cell_predictor(fitted.coefficients, fitted.effects)
        self._regression = units.target_x @ fitted.coefficients
        self._unknown = diagonal(self._error.conditional)
        self._rates = _calibrated_rates(model, fitted, counts, self._unknown)
        self._slope = maximum * self._rates.slope(self._eta, self._unknown)
        self.observed = maximum * units.cell_means(counts.rates, counts.trials)
        self.unit_variance = self._slope**2 * self._rates.spread

    def predict(self) -> Prediction:
        of_logits = self._error.of_target(self.data.grid, self._eta, self.data.unsampled_x)
        best = self.maximum * self._rates.at(self._eta, self._unknown)
        return of_logits.rescaled(best, self._slope).biased_to(self._rate(self._eta))

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        model, fitted, rates = self._model, self._fitted, self._rates
        effects, y = model.simulate(fitted, generators)
        true = model.cell_predictor(fitted.coefficients, effects)
        refit = model.refit(y, fitted)
        estimates = self._rate(model.cell_predictor(refit.coefficients, refit.effects))
        errors = estimates / self.maximum - rates.at(true)
        # New effects make every area an average one, so take each error back to its cell's level.
        errors *= self._slope / rates.slope(true, self._unknown)
        return np.where(refit.converged[:, None, None], errors, np.nan)

    def parts(self) -> Mapping[str, Floats]:
        fitted = self._fitted
        return decompose(self._rate, self._regression, fitted.area_effects, fitted.effects)

    def further_columns(self) -> Mapping[str, Floats]:
        return {"linear_predictor": self._regression + self._fitted.effects}

    def summary(self) -> Summary:
        return summarise(
            self._fitted, self.data.terms, "empirical logits of units", self.data.notes
        )

    def residuals(self) -> Residuals:
        of_logits = self._model.residuals(self._fitted, self._error)
        return replace(of_logits, fitted=self.maximum * expit(of_logits.fitted))

    def _rate(self, eta: Floats) -> Floats:
        return self.maximum * (expit(eta) if self._plain else self._rates.at(eta, self._unknown))


def _calibrated_rates(model: UnitModel, fitted: Fitted, counts: Counts, unknown: Floats) -> _Rates:
    units = model.units
    spread = fitted.unit_variance * units.cell_averages(1 / units.size, units.size)
    trials = 1 / units.cell_averages(1 / counts.trials, units.size)
    rates = _Rates(trials, spread + units.covariate_spread(fitted.coefficients))
    eta = units.cell_means(units.x, counts.trials) @ fitted.coefficients + fitted.effects
    cell_trials = units.counts * units.cell_means(counts.trials)

    def excess(offset: float) -> float:
        expected = cell_trials * replace(rates, offset=offset).at(eta, unknown)
        return float(expected.sum() - counts.events.sum())

    return replace(rates, offset=float(brentq(excess, -_LARGEST_OFFSET, _LARGEST_OFFSET)))
