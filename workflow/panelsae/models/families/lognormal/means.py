"""The linear model of log y, and the mean of y that follows from it.

Given the sample, a cell's effects are normal with variance g1, and a unit's error with sigma2_e.
So a unit outside the sample has the mean exp(x'b + v + u + g1 / 2 + sigma2_e / 2).
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from panelsae.arrays import Floats, diagonal, outer
from panelsae.errors import InputError, Problem, listing
from panelsae.models.engine.driver import FittedUnits, Residuals, Summary, decompose, summarise
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.mse import effect_error
from panelsae.models.families.lognormal.distribution import IncomeModel
from panelsae.models.families.lognormal.frame import OutsideCovariates
from panelsae.models.families.lognormal.log_sample import LogSample
from panelsae.models.families.lognormal.spread import spread_between_areas
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.request import Method
from panelsae.models.scales import lognormal
from panelsae.prediction import Prediction

_APPROXIMATE = (
    "Covariates vary within cells, and only their means are known for the population. Their "
    "spread is taken to be the sample's, alike in all cells; a frame of units would avoid that."
)
# An error beyond the MSE gets a note from this share of the standard error on.
_UNEVEN_SHARE = 0.5
_LEAST_DEGREES = 20


class Lognormal(FittedUnits):
    """A subclass may put another predictor in the place of `best`."""

    def __init__(self, sample: LogSample, model: UnitModel, fitted: Fitted) -> None:
        self._sample, self._model, self._fitted = sample, model, fitted
        units = self.data = sample.units
        self._covariates = OutsideCovariates(units, sample.share, sample.frame)
        self._error, self.area_effects = effect_error(fitted), fitted.area_effects
        weights = units.size if sample.units.weight is None else sample.units.weight
        self._inverse_size = units.cell_averages(1 / units.size, weights)
        self._variance = np.asarray(fitted.unit_variance)
        self._regression = self._covariates.log_mean(fitted.coefficients)
        if (foreign := ~np.isfinite(self._regression)).any():
            cells = listing(units.grid.names(foreign))
            cause = f"the sample's covariates cannot be those of units of the frame in {cells}"
            remedy = "List all units in the frame, the sampled ones too, with covariates alike."
            raise InputError(Problem("population", cause, remedy))
        self._mean = np.exp(self.best(fitted.coefficients, fitted.effects, self._variance))
        self.observed = units.cell_means(units.y, sample.share) - sample.shift
        self.replicate_size = max(units.x.size, self._covariates.rows)
        squares = self._covariates.log_mean(2 * fitted.coefficients) - 2 * self._regression
        squares = np.nan_to_num(squares) + diagonal(self._error.conditional)
        spread = np.expm1(self._variance * self._inverse_size)
        self.unit_variance = self._mean**2 * np.exp(squares) * spread

    @property
    def incomes(self) -> IncomeModel:
        parts = self._sample, self._model, self._fitted, self._error, self.area_effects
        return IncomeModel(*parts, self._without_distribution())

    def _without_distribution(self) -> Problem | None:
        what = "The distribution of incomes, on which a Box-Cox mean also rests,"
        if (self.data.size != 1).any():
            cause = f"{what} needs single households or persons, and these units have a size."
            return Problem("data", cause, "Fit the households or persons themselves.")
        if self._covariates.is_approximate:
            cause = f"{what} needs a frame where covariates vary within cells."
            return Problem("population", cause, "List the population's units, one a row.")
        return None

    def predictor(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        """The log of the estimate, for one fit or a batch. `variance` is that of a unit."""
        return self.best(coefficients, effects, variance)

    def plain(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        return self._covariates.log_mean(coefficients) + effects

    def given_effects(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        errors = variance[..., None, None] * self._inverse_size
        return self.plain(coefficients, effects, variance) + errors / 2

    def best(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        unknown = diagonal(self._error.conditional)
        return self.given_effects(coefficients, effects, variance) + unknown / 2

    def summary(self) -> Summary:
        sample, notes = self._sample, [*self.data.notes, *self._spread_notes()]
        if self._covariates.is_approximate:
            notes.append(_APPROXIMATE)
        summary = summarise(self._fitted, self.data.terms, sample.likelihood_of, notes)
        jacobian = float(np.log(self.data.y).sum()) if sample.units.weight is None else 0.0
        return replace(
            summary,
            parameters={**summary.parameters, **sample.estimated},
            loglik=summary.loglik - jacobian,
            ml_loglik=summary.ml_loglik - jacobian,
            free_parameters=summary.free_parameters + len(sample.estimated),
        )

    def predict(self) -> Prediction:
        fitted, units = self._fitted, self.data
        gradient = self._covariates.gradient(fitted.coefficients)
        logs = self._error.of_target(units.grid, np.log(self._mean), gradient)
        # The estimate of sigma2_e is in the exponent, so its error is shared by all cells too.
        degrees = max(len(units.y) - np.count_nonzero(units.counts), np.count_nonzero(units.counts))
        of_variance = self._variance * self._inverse_size / np.sqrt(2 * degrees)
        shared = np.concatenate([logs.shared, of_variance[..., None]], axis=2)
        logs = replace(logs, within=logs.within + outer(of_variance), shared=shared)
        estimate = np.exp(self.predictor(fitted.coefficients, fitted.effects, self._variance))
        shifted = lognormal(logs, self._mean).biased_to(estimate)
        return replace(shifted, estimate=estimate - self._sample.shift)

    def parts(self) -> Mapping[str, Floats]:
        synthetic = self._regression + self._variance * self._inverse_size / 2
        return decompose(self._unlogged, synthetic, self.area_effects, self._fitted.effects)

    def residuals(self) -> Residuals:
        of_logs = self._model.residuals(self._fitted, self._error)
        return replace(of_logs, fitted=self._unlogged(of_logs.fitted))

    def _unlogged(self, eta: Floats) -> Floats:
        return self._sample.scale.inverse(eta)

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        effects, y = self._model.simulate(self._fitted, generators)
        truth = np.exp(self.given_effects(self._fitted.coefficients, effects, self._variance))
        refit = self._model.refit(y, self._fitted)
        variance = refit.scale * (
            1 + refit.theta[:, len(self._model.structure.parameters) :].sum(axis=1)
        )
        estimates = np.exp(self.predictor(refit.coefficients, refit.effects, variance))
        # New effects make every area an average one, so take each error back to its cell's level.
        return np.where(
            refit.converged[:, None, None], self._mean * (estimates / truth - 1), np.nan
        )

    def _spread_notes(self) -> list[str]:
        """One sigma2_e serves all areas. Where their spreads differ, the MSE misses that error."""
        units, sample = self.data, self._sample
        spread = spread_between_areas(sample, self._fitted.coefficients, _LEAST_DEGREES)
        if spread is None or sample.scale.power:
            return []
        missed = np.sqrt(spread.excess) / 2 * float(self._inverse_size.mean())
        stated = float(np.sqrt(np.median(diagonal(self._error.conditional))))
        if missed <= _UNEVEN_SHARE * stated:
            return []
        return [
            f"The spread of log {units.response} differs between areas, which moves their means "
            f"by about {missed:.1%} beyond the MSE. Larger units, such as panels, avoid that."
        ]


def fit_lognormal(
    sample: LogSample, method: Method, lasting_share: float, *, plain: bool
) -> Lognormal:
    model = sample.model(method, lasting_share)
    return (_Plain if plain else Lognormal)(sample, model, model.fit())


class _Plain(Lognormal):
    def predictor(self, coefficients: Floats, effects: Floats, variance: Floats) -> Floats:
        return self.plain(coefficients, effects, variance)
