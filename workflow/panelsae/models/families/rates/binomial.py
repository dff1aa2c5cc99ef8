"""The binomial mixed model: its fit, each cell's rate, and that rate's MSE."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.special import expit, logit

from panelsae.arrays import Floats, diagonal, square_root, times_transpose
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.bootstrap import normal_draws
from panelsae.models.engine.driver import FittedUnits, Residuals, Summary, decompose, standardise
from panelsae.models.engine.information import inverse_root
from panelsae.models.engine.optimiser import REPLICATE_TOLERANCE, maximise
from panelsae.models.engine.samples import cell_spread
from panelsae.models.engine.search import Search
from panelsae.models.families.rates.counts import read_counts
from panelsae.models.families.rates.dispersion import find_dispersion
from panelsae.models.families.rates.laplace import Incidence, LaplaceLikelihood
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.result import WORKING_RESPONSE
from panelsae.models.scales import mean_expit, mean_expit_slope
from panelsae.prediction import Prediction

# The largest change in a logit at which the search for the mode stops.
_FIT_CHANGE = 1e-6
_REPLICATE_CHANGE = 1e-4
_PANEL_START = 0.05
_MOST_LASTING = 0.9
_FEW_UNITS = 5000
# Fewer expected events than this in the whole sample: a coefficient has run off to infinity.
_NO_EVENTS = 1e-3


def _common_part(covariance: Floats) -> float:
    """The largest variance that all periods can have in common."""
    precision = float(np.linalg.pinv(covariance, hermitian=True, rtol=1e-10).sum())
    return 1 / precision if precision > 0 else 0.0


class Binomial(FittedUnits):
    """The model at its maximum. The search sees orthogonal covariates of unit mean square.

    lasting: the variance, (areas, 1), of the sampling error that the fit takes for part of v + u.
    """

    maximum: float

    def __init__(
        self,
        units: UnitData,
        structure: EffectStructure,
        *,
        maximum: float,
        dispersion: float | Literal["estimated"],
        lasting_share: float,
        mean_predictor: bool,
    ) -> None:
        self.data, self._structure, self.maximum = units, structure, maximum
        self._mean_predictor, self._estimates_dispersion = mean_predictor, dispersion == "estimated"
        counts, self.replicate_size = read_counts(units, maximum), 4 * units.x.size
        self.observed = maximum * units.cell_means(counts.rates, counts.trials)
        self._dispersion = find_dispersion(dispersion, units, structure, counts)
        self._counts = counts = self._dispersion.effective(counts)
        self._incidence = Incidence(units)
        self._x = units.basis.columns * len(units.y) ** 0.5
        self._transform = units.basis.transform * len(units.y) ** 0.5
        likelihood = self._likelihood(counts.events[None], counts.trials, _FIT_CHANGE)
        search = Search(likelihood.evaluate, likelihood.parameters)
        optimum = search.run(
            self._starts(), None if len(units.y) <= _FEW_UNITS else search.is_sharp
        )
        if optimum is None or not (mode := likelihood.mode(optimum.theta, np.arange(1))).settled[0]:
            raise search.failure("Fix rho, or use fewer covariates.")
        self.theta, self.mode, self._record = optimum.theta[0], mode, search.record(optimum)
        self._loglik = float(optimum.evaluation.value[0])
        count = self._count = len(likelihood.variance_parameters)
        self.coefficients = self._transform @ self.theta[count:]
        information = likelihood.information(mode)[0]
        self._variance_root = inverse_root(information[:count, :count])
        values, vectors = np.linalg.eigh(information[count:, count:])
        self._coefficient_root = self._transform @ vectors / np.sqrt(np.maximum(values, 1e-12))
        weights = mode.curvature.weights[0]
        covariance, _ = structure.covariance(optimum.theta[:, : len(structure.parameters)])
        lasting = self._dispersion.lasting(units, weights, lasting_share)
        self.lasting = np.minimum(lasting, _MOST_LASTING * _common_part(covariance[0, 0]))[:, None]
        self._covariance = target = covariance[0] - self.lasting[..., None]
        self._conditional = target - target @ mode.curvature.periods()[0] @ target
        logits = self._logits(optimum.theta, *optimum.evaluation.extras)
        self._rates = mean_expit(*logits)[0]
        self._slope = maximum * mean_expit_slope(*logits)[0]
        binomial = self._rates * (1 - self._rates) * units.cell_averages(1 / counts.trials)
        of_panel = self._slope**2 * self._sigma2_panel(optimum.theta)[0]
        self.unit_variance = maximum**2 * binomial + of_panel
        modes, _, scores = (part[0] for part in mode.predictions())
        self._regression = units.target_x @ self.coefficients
        self._effects = modes - self.lasting * scores
        self._area_effects = np.maximum(self.theta[0] - self.lasting, 0) * scores

    def predict(self) -> Prediction:
        """g1 + g2 + 2 g3 on the logit scale, taken to that of the rate by its slope."""
        units = self.data
        shared = units.unsampled_x @ self._coefficient_root
        shared -= self._moved(units.x @ self._coefficient_root)
        # A change in a variance moves the mode by its sensitivity, less what the data hold back.
        sensitivities = self.mode.sensitivities[0] @ self._variance_root
        split = len(self._structure.parameters)
        dual = self.mode.dual.cells[0, ..., 0]
        drift = np.einsum("kst,at->ask", self.mode.derivatives[0, 0], dual)
        drift = drift @ self._variance_root[:split] - self._moved(sensitivities)
        within = self._conditional + times_transpose(shared) + 2 * times_transpose(drift)
        of_logits = Prediction(units.grid, logit(self._rates), within, shared)
        return of_logits.rescaled(self.maximum * self._rates, self._slope)

    def parts(self) -> Mapping[str, Floats]:
        return decompose(
            lambda eta: self.maximum * expit(eta),
            self._regression,
            self._area_effects,
            self._effects,
        )

    def further_columns(self) -> Mapping[str, Floats]:
        return {"linear_predictor": self._regression + self._effects}

    def summary(self) -> Summary:
        units, notes = self.data, list(self.data.notes)
        parameters = self._structure.report(self.theta[: len(self._structure.parameters)], 1.0)
        if self._incidence.has_panels:
            parameters["sigma2_panel"] = float(self._sigma2_panel(self.theta[None])[0])
        of = "counts of units"
        if self._estimates_dispersion:
            parameters["dispersion"] = self._dispersion.transient
            of = f"{WORKING_RESPONSE} of this fit (counts over {self._dispersion.transient:.6g})"
        elif self._dispersion.transient != 1:
            of += f" over {self._dispersion.transient:g}"
        extreme = expit(-np.abs(self.mode.eta[0])) * self._counts.trials.sum() < _NO_EVENTS
        if extreme.any():
            cells = units.cells_of(extreme)
            notes = [
                *notes,
                f"The sample cannot tell the rate from 0 or {self.maximum:g} in "
                f"{cells}; the MSE there is too small.",
            ]
        return Summary(
            units.terms,
            self.coefficients,
            np.linalg.norm(self._coefficient_root, axis=1),
            parameters,
            self._loglik,
            self._loglik,
            of,
            len(self.theta),
            self._record,
            tuple(notes),
            method="ml",
        )

    def residuals(self) -> Residuals:
        """Pearson's, allowing for each unit's leverage."""
        curvature, scores = self.mode.curvature, self.mode.scores[0]
        weights = curvature.weights[0]
        weighted = weights[:, None] * (self.data.x @ self._coefficient_root)
        fitted = weights**2 * curvature.unit_variances()[0]
        fitted += (curvature.unexplained(weighted[None])[0] ** 2).sum(axis=1)
        rates = self.maximum * expit(self.mode.eta[0])
        return Residuals(self.data.cell, rates, standardise(scores, weights, fitted))

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        units, theta = self.data, np.tile(self.theta, (len(generators), 1))
        draws = normal_draws(generators, units.grid.shape[0], units.grid.shape[1] + 1)
        effects = np.matvec(self._effect_root, draws[..., 1:])
        sampled = effects + np.sqrt(self.lasting) * draws[..., :1]
        panels = normal_draws(generators, int(np.prod(self._incidence.shape[:2])))
        eta = units.x @ self.coefficients + sampled[:, units.area, units.period]
        eta += np.sqrt(self._sigma2_panel(theta))[:, None] * panels[:, self._incidence.panel]
        # Effective trials are not whole: draw the nearest whole number, and keep the rate.
        trials = self._counts.trials
        whole, order = np.maximum(np.rint(trials), 1).astype(int), np.argsort(units.draw_order)
        events = [
            generator.binomial(whole[order], rates[order])[units.draw_order]
            for generator, rates in zip(generators, expit(eta), strict=True)
        ]
        likelihood = self._likelihood(np.stack(events) / whole * trials, trials, _REPLICATE_CHANGE)
        refit = maximise(likelihood.evaluate, theta, likelihood.parameters, REPLICATE_TOLERANCE)
        estimates = mean_expit(*self._logits(refit.theta, *refit.evaluation.extras))
        true = units.unsampled_x @ self.coefficients + effects, self._spread(theta)
        # New effects make every area an average one, so take each error back to its cell's level.
        errors = (estimates - mean_expit(*true)) * self._slope / mean_expit_slope(*true)
        return np.where(refit.converged[:, None, None], errors, np.nan)

    @cached_property
    def _effect_root(self) -> Floats:
        return square_root(self._covariance)

    def _logits(
        self, theta: Floats, modes: Floats, means: Floats, scores: Floats
    ) -> tuple[Floats, Floats]:
        """The centre and variance of the logits over which each cell's rate is averaged."""
        coefficients = theta[:, self._count :] @ self._transform.T
        regression = np.einsum("atp,bp->bat", self.data.unsampled_x, coefficients)
        regression -= self.lasting * scores
        if self._mean_predictor:
            return regression + means, self._spread(theta) + diagonal(self._conditional)
        return regression + modes, self._spread(theta)

    def _spread(self, theta: Floats) -> Floats:
        """The variance of the logits among one cell's units."""
        covariates = self.data.covariate_spread(self.coefficients) * self._mean_predictor
        return (self._sigma2_panel(theta) + covariates)[:, None, None]

    def _sigma2_panel(self, theta: Floats) -> Floats:
        return theta[:, self._count - 1] * self._incidence.has_panels

    def _moved(self, columns: Floats) -> Floats:
        """The part of each column of the units that v + u would take up."""
        curvature = self.mode.curvature
        scores = curvature.weights[..., None] * columns
        left = (
            self._incidence.totals(curvature.unexplained(scores))
            .cells[0]
            .sum(axis=1, keepdims=True)
        )
        return np.asarray(curvature.solve(scores).cells[0] - self.lasting[..., None] * left)

    def _likelihood(self, events: Floats, trials: Floats, change: float) -> LaplaceLikelihood:
        return LaplaceLikelihood(self._incidence, self._structure, self._x, events, trials, change)

    def _starts(self) -> Floats:
        """From one step of scoring away from the overall rate."""
        units, counts = self.data, self._counts
        rate = counts.events.sum() / counts.trials.sum()
        weights = counts.trials * rate * (1 - rate)
        working = logit(rate) + np.clip((counts.rates - rate) / (rate * (1 - rate)), -20, 20)
        weighted = self._x.T * weights
        coefficients = np.linalg.solve(weighted @ self._x, weighted @ working)
        means = units.cell_means(working - self._x @ coefficients, weights)
        spread = cell_spread(means, units.counts * units.cell_means(weights))
        variances = np.minimum(self._structure.starts(spread), 1)
        rest = np.concatenate([[_PANEL_START] * self._incidence.has_panels, coefficients])
        return np.column_stack([variances, np.tile(rest, (len(variances), 1))])
