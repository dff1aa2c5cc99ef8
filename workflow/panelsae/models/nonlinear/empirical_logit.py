"""The linear model of each unit's empirical logit, and the way back to a rate.

expit of the empirical logit is (r + 1/2) / (n + 1). So the rate is ((n + 1) m - 1/2) / n, with m
the mean of expit over a unit's error and over what the sample leaves unknown of v + u. Logits of
small counts are far from normal, so one offset to them all makes the sample's overall rate hold.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.assembly import assemble, decompose, summarise
from panelsae.models.catalogue.unit_rates import UnitAr1Logit
from panelsae.models.engine import Fitted
from panelsae.models.mse import effect_error
from panelsae.models.nonlinear.counts import Counts, cell_average, read_counts
from panelsae.models.nonlinear.prediction import (
    Outside,
    covariate_spread,
    fitted_variance,
    unit_residuals,
)
from panelsae.models.nonlinear.series import read_series
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales.logit import mean_expit, mean_expit_slope
from panelsae.models.unit_level import UnitModel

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


def fit_empirical_logit(specification: UnitAr1Logit, request: FitRequest) -> FitResult:
    units, structure = read_series(specification, request)
    counts, maximum = read_counts(units, specification.maximum), specification.maximum
    logits = np.log((counts.events + 0.5) / (counts.trials - counts.events + 0.5))
    model = UnitModel(replace(units, y=logits), structure, request.method)
    model = model.with_lasting_error(specification.lasting_share)
    fitted = model.fit()
    error = effect_error(fitted)
    eta, unknown = (
        model.cell_predictor(fitted.coefficients, fitted.effects),
        diagonal(error.conditional),
    )
    rates = _calibrated_rates(model, fitted, counts, unknown)
    plain = specification.predictor == "plain"

    def published(eta: Floats) -> Floats:
        return maximum * (expit(eta) if plain else rates.at(eta, unknown))

    def errors(generators: Sequence[np.random.Generator]) -> Floats:
        effects, y = model.simulate(fitted, generators)
        true = model.cell_predictor(fitted.coefficients, effects)
        refit = model.refit(y, fitted)
        estimates = published(model.cell_predictor(refit.coefficients, refit.effects))
        # New effects make every area an average one, so take each error back to its cell's level.
        level = rates.slope(eta, unknown) / rates.slope(true, unknown)
        return np.where(
            refit.converged[:, None, None], level * (estimates - maximum * rates.at(true)), np.nan
        )

    (within, shared), slope = (
        error.of_target(units.unsampled_x),
        maximum * rates.slope(eta, unknown),
    )
    best = maximum * rates.at(eta, unknown)
    outside = Outside(
        best, within * outer(slope), shared * slope[..., None], slope**2 * rates.spread
    )
    outside = outside.instead(published(eta)).bootstrapped(request, errors, units.x.size)
    outside = outside.as_rate(maximum)
    regression = units.target_x @ fitted.coefficients
    parts = decompose(published, regression, fitted.area_effects, fitted.effects)
    result = assemble(
        specification.name,
        request,
        outside.of_cells(units, maximum * units.cell_means(counts.rates, counts.trials), parts),
        summarise(fitted, units.terms, "empirical logits of units", units.notes + outside.notes),
        unit_residuals(model, fitted, error, lambda eta: maximum * expit(eta)),
    )
    predictors = (regression + fitted.effects)[units.wanted]
    return replace(result, estimates=result.estimates.assign(linear_predictor=predictors))


def _calibrated_rates(model: UnitModel, fitted: Fitted, counts: Counts, unknown: Floats) -> _Rates:
    units = model.units
    spread = fitted_variance(fitted) * cell_average(units, 1 / units.size, units.size)
    trials = 1 / cell_average(units, 1 / counts.trials, units.size)
    rates = _Rates(trials, spread + covariate_spread(units, fitted.coefficients))
    eta = units.cell_means(units.x, counts.trials) @ fitted.coefficients + fitted.effects
    cell_trials = units.counts * units.cell_means(counts.trials)

    def excess(offset: float) -> float:
        expected = cell_trials * replace(rates, offset=offset).at(eta, unknown)
        return float(expected.sum() - counts.events.sum())

    return replace(rates, offset=float(brentq(excess, -_LARGEST_OFFSET, _LARGEST_OFFSET)))
