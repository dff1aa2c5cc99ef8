"""The linear model of log y, and the mean of y that follows from it.

Given the sample, a cell's effects are normal with variance g1, and a unit's error with sigma2_e.
So a unit outside the sample has the mean exp(x'b + v + u + g1 / 2 + sigma2_e / 2).
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from panelsae.errors import InputError, Problem
from panelsae.models.arrays import Floats, diagonal, outer
from panelsae.models.assembly import Summary, assemble, decompose, summarise
from panelsae.models.catalogue.unit_log import UnitAr1Log
from panelsae.models.engine import Fitted
from panelsae.models.mse import effect_error
from panelsae.models.nonlinear.counts import cell_average
from panelsae.models.nonlinear.frame import OutsideCovariates
from panelsae.models.nonlinear.log_sample import LogSample, read_log_sample
from panelsae.models.nonlinear.prediction import Outside, fitted_variance, unit_residuals
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.scales.log import lognormal_errors
from panelsae.models.unit_level import UnitModel

# The log of an estimate, from coefficients, effects and the units' variance: one fit or a batch.
Predictor = Callable[[Floats, Floats, Floats], Floats]

_APPROXIMATE = (
    "Covariates vary within cells, and only their means are known for the population. Their "
    "spread is taken to be the sample's, alike in all cells; a frame of units would avoid that."
)
# An error beyond the MSE gets a note from this share of the standard error on.
_UNEVEN_SHARE = 0.5
_LEAST_DEGREES = 20
_LEAST_AREAS = 5


def fit_lognormal(specification: UnitAr1Log, request: FitRequest) -> FitResult:
    sample = read_log_sample(specification, request)
    model = UnitModel(sample.logged, sample.structure, request.method)
    model = model.with_lasting_error(specification.lasting_share)
    fit = LognormalFit(sample, model, model.fit())
    predictor = fit.plain if specification.predictor == "plain" else fit.best
    return fit.result(specification.name, request, predictor, fit.summary(), fit.area_effects)


class LognormalFit:
    def __init__(self, sample: LogSample, model: UnitModel, fitted: Fitted) -> None:
        self._sample, self._model, self._fitted = sample, model, fitted
        units = self._units = sample.units
        self._covariates = OutsideCovariates(units, sample.share, sample.frame)
        self._error, self.area_effects = effect_error(fitted), fitted.area_effects
        weights = units.size if sample.weight is None else sample.weight
        self._inverse_size = cell_average(units, 1 / units.size, weights)
        self._variance = np.asarray(fitted_variance(fitted))
        self._regression = self._covariates.log_mean(fitted.coefficients)
        if (foreign := ~np.isfinite(self._regression)).any():
            cells = units.grid.describe(np.flatnonzero(foreign))
            cause = f"the sample's covariates cannot be those of units of the frame in {cells}"
            remedy = "List all units in the frame, the sampled ones too, with covariates alike."
            raise InputError(Problem("population", cause, remedy))
        self._mean = np.exp(self.best(fitted.coefficients, fitted.effects, self._variance))

    def plain(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        return self._covariates.log_mean(coefficients) + effects

    def given_effects(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        errors = variance[..., None, None] * self._inverse_size
        return self.plain(coefficients, effects, variance) + errors / 2

    def best(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        unknown = diagonal(self._error.conditional)
        return self.given_effects(coefficients, effects, variance) + unknown / 2

    def summary(self) -> Summary:
        sample, notes = self._sample, [*self._units.notes, *self._spread_notes()]
        if self._covariates.is_approximate:
            notes.append(_APPROXIMATE)
        summary = summarise(self._fitted, self._units.terms, sample.likelihood_of, notes)
        jacobian = float(np.log(self._units.y).sum()) if sample.weight is None else 0.0
        return replace(
            summary, loglik=summary.loglik - jacobian, ml_loglik=summary.ml_loglik - jacobian
        )

    def result(
        self,
        name: str,
        request: FitRequest,
        predictor: Predictor,
        summary: Summary,
        area_effects: Floats,
    ) -> FitResult:
        fitted, units, shift = self._fitted, self._units, self._sample.shift
        estimate = np.exp(predictor(fitted.coefficients, fitted.effects, self._variance))
        outside = self._outside().instead(estimate)
        outside = replace(outside, estimate=estimate - shift).bootstrapped(
            request,
            lambda generators: self._errors(predictor, generators),
            max(units.x.size, self._covariates.rows),
        )
        synthetic = self._regression + self._variance * self._inverse_size / 2
        parts = decompose(lambda eta: np.exp(eta) - shift, synthetic, area_effects, fitted.effects)
        observed = units.cell_means(units.y, self._sample.share) - shift
        return assemble(
            name,
            request,
            outside.of_cells(units, observed, parts),
            replace(summary, notes=summary.notes + outside.notes),
            unit_residuals(self._model, fitted, self._error, lambda eta: np.exp(eta) - shift),
        )

    def _outside(self) -> Outside:
        fitted, units, mean = self._fitted, self._units, self._mean
        within, shared = self._error.of_target(self._covariates.gradient(fitted.coefficients))
        # The estimate of sigma2_e is in the exponent, so its error is shared by all cells too.
        degrees = max(len(units.y) - np.count_nonzero(units.counts), np.count_nonzero(units.counts))
        spread = self._variance * self._inverse_size
        of_variance = spread / np.sqrt(2 * degrees)
        shared = np.concatenate([shared, of_variance[..., None]], axis=2)
        within, shared = lognormal_errors(mean, within + outer(of_variance), shared)
        squares = self._covariates.log_mean(2 * fitted.coefficients) - 2 * self._regression
        squares = np.nan_to_num(squares) + diagonal(self._error.conditional)
        return Outside(mean, within, shared, mean**2 * np.exp(squares) * np.expm1(spread))

    def _errors(self, predictor: Predictor, generators: Sequence[np.random.Generator]) -> Floats:
        effects, y = self._model.simulate(self._fitted, generators)
        truth = np.exp(self.given_effects(self._fitted.coefficients, effects, self._variance))
        refit = self._model.refit(y, self._fitted)
        variance = refit.scale * (1 + refit.theta[:, -1] * (self._units.panel is not None))
        estimates = np.exp(predictor(refit.coefficients, refit.effects, variance))
        # New effects make every area an average one, so take each error back to its cell's level.
        return np.where(
            refit.converged[:, None, None], self._mean * (estimates / truth - 1), np.nan
        )

    def _spread_notes(self) -> list[str]:
        """One sigma2_e serves all areas. Where their spreads differ, the MSE misses that error."""
        units, share = self._units, self._sample.share
        logs = np.log(units.y) - units.x @ self._fitted.coefficients
        deviations = logs - units.cell_means(logs, share).ravel()[units.cell]
        counts = units.counts.ravel()[units.cell]
        squares = units.size * deviations**2 * counts / np.maximum(counts - 1, 1)
        degrees = np.maximum(units.counts - 1, 0).sum(axis=1)
        if np.count_nonzero(enough := degrees >= _LEAST_DEGREES) < _LEAST_AREAS:
            return []
        totals = np.bincount(units.area, squares * (counts - 1) / counts, len(degrees))
        by_area = totals[enough] / degrees[enough]
        # A unit seen again adds little, so chance is judged as if there were only one period.
        chance = np.var(squares) / np.maximum(units.counts.max(axis=1)[enough] - 1, 1)
        excess = max(float(np.var(by_area, ddof=1) - chance.mean()), 0.0)
        missed = np.sqrt(excess) / 2 * float(self._inverse_size.mean())
        stated = float(np.sqrt(np.median(diagonal(self._error.conditional))))
        if missed <= _UNEVEN_SHARE * stated:
            return []
        return [
            f"The spread of log {units.response} differs between areas, which moves their means "
            f"by about {missed:.1%} beyond the MSE. Larger units, such as panels, avoid that."
        ]
