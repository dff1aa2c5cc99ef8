"""The binomial mixed model: its fit, each cell's rate, and that rate's MSE."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from panelsae.errors import FitError, Problem
from panelsae.models.arrays import Floats, diagonal, outer, square_root, times_transpose
from panelsae.models.assembly import Residuals, Summary, assemble, decompose, standardise
from panelsae.models.bootstrap import normal_draws
from panelsae.models.catalogue.unit_rates import UnitAr1Binomial
from panelsae.models.effects import EffectStructure
from panelsae.models.information import inverse_root
from panelsae.models.nonlinear.counts import Counts, cell_average, read_counts
from panelsae.models.nonlinear.dispersion import find_dispersion
from panelsae.models.nonlinear.laplace import LaplaceLikelihood, Layout
from panelsae.models.nonlinear.prediction import Outside, covariate_spread
from panelsae.models.nonlinear.series import read_series
from panelsae.models.optimiser import REPLICATE_TOLERANCE, maximise
from panelsae.models.request import FitRequest
from panelsae.models.result import FitResult
from panelsae.models.samples import cell_spread
from panelsae.models.scales.logit import mean_expit, mean_expit_slope
from panelsae.models.search import Search
from panelsae.models.unit_data import UnitData

# The largest change in a logit at which the search for the mode stops.
_FIT_CHANGE = 1e-6
_REPLICATE_CHANGE = 1e-4
_PANEL_START = 0.05
_MOST_LASTING = 0.9
_FEW_UNITS = 5000
# Fewer expected events than this in the whole sample: a coefficient has run off to infinity.
_NO_EVENTS = 1e-3


def fit_binomial(specification: UnitAr1Binomial, request: FitRequest) -> FitResult:
    units, structure = read_series(specification, request)
    counts, maximum = read_counts(units, specification.maximum), specification.maximum
    fit = BinomialFit(specification, units, structure, counts)
    outside = fit.outside().bootstrapped(request, fit.replicate_errors, 4 * units.x.size)
    outside = outside.as_rate(maximum)
    modes, _, scores = (part[0] for part in fit.mode.predictions())
    effects = modes - fit.lasting * scores
    area_effects = np.maximum(fit.theta[0] - fit.lasting, 0) * scores
    regression = units.target_x @ fit.coefficients
    parts = decompose(lambda eta: maximum * expit(eta), regression, area_effects, effects)
    result = assemble(
        specification.name,
        replace(request, method="ml"),
        outside.of_cells(units, maximum * units.cell_means(counts.rates, counts.trials), parts),
        fit.summary(units.notes + outside.notes),
        fit.residuals(),
    )
    predictors = (regression + effects)[units.wanted]
    return replace(result, estimates=result.estimates.assign(linear_predictor=predictors))


def _common_part(covariance: Floats) -> float:
    """The largest variance that all periods can have in common."""
    precision = float(np.linalg.pinv(covariance, hermitian=True, rtol=1e-10).sum())
    return 1 / precision if precision > 0 else 0.0


class BinomialFit:
    """The model at its maximum. The search sees orthogonal covariates of unit mean square.

    lasting: the variance, (areas, 1), of the sampling error that the fit takes for part of v + u.
    """

    def __init__(
        self,
        specification: UnitAr1Binomial,
        units: UnitData,
        structure: EffectStructure,
        counts: Counts,
    ) -> None:
        self._specification, self._units, self._structure = specification, units, structure
        self._dispersion = find_dispersion(specification.dispersion, units, structure, counts)
        self._counts = counts = self._dispersion.effective(counts)
        self._layout = Layout(units)
        self._x = units.basis.columns * len(units.y) ** 0.5
        self._transform = units.basis.transform * len(units.y) ** 0.5
        likelihood = self._likelihood(counts.events[None], counts.trials, _FIT_CHANGE)
        search = Search(likelihood.evaluate, likelihood.parameters)
        optimum = search.run(self._starts(), elsewhere=True, together=len(units.y) <= _FEW_UNITS)
        if optimum is None or not (mode := likelihood.mode(optimum.theta, np.arange(1))).settled[0]:
            cause = f"the binomial fit did not converge from any of {search.starts} starting points"
            raise FitError(Problem("model", cause, "Fix rho, or use fewer covariates."))
        self.theta, self.mode, self._record = optimum.theta[0], mode, search.record(optimum)
        self._loglik = float(optimum.evaluation.value[0])
        count = self._count = len(likelihood.variance_parameters)
        self.coefficients = self._transform @ self.theta[count:]
        information = likelihood.information(mode)[0]
        self._variance_root = inverse_root(information[:count, :count])
        values, vectors = np.linalg.eigh(information[count:, count:])
        self._coefficient_root = self._transform @ vectors / np.sqrt(np.maximum(values, 1e-12))
        weights, share = mode.curvature.weights[0], specification.lasting_share
        covariance, _ = structure.covariance(optimum.theta[:, : len(structure.parameters)])
        lasting = self._dispersion.lasting(units, weights, share)
        self.lasting = np.minimum(lasting, _MOST_LASTING * _common_part(covariance[0, 0]))[:, None]
        self._covariance = target = covariance[0] - self.lasting[..., None]
        self._conditional = target - target @ mode.curvature.periods()[0] @ target
        self._mean_predictor = specification.predictor == "mean"
        logits = self._logits(optimum.theta, *optimum.evaluation.extras)
        self._rates = mean_expit(*logits)[0]
        self._slope = specification.maximum * mean_expit_slope(*logits)[0]

    def outside(self) -> Outside:
        """g1 + g2 + 2 g3 on the logit scale, taken to that of the rate by its slope."""
        units, maximum = self._units, self._specification.maximum
        shared = units.unsampled_x @ self._coefficient_root
        shared -= self._moved(units.x @ self._coefficient_root)
        # A change in a variance moves the mode by its push, less what the data hold back.
        pushes = self.mode.pushes[0] @ self._variance_root
        split = len(self._structure.parameters)
        dual = self.mode.dual.cells[0, ..., 0]
        drift = np.einsum("kst,at->ask", self.mode.derivatives[0, 0], dual)
        drift = drift @ self._variance_root[:split] - self._moved(pushes)
        within = self._conditional + times_transpose(shared) + 2 * times_transpose(drift)
        rates, slope = self._rates, self._slope
        binomial = rates * (1 - rates) * cell_average(units, 1 / self._counts.trials)
        return Outside(
            maximum * rates,
            within * outer(slope),
            shared * slope[..., None],
            maximum**2 * binomial + slope**2 * self._sigma2_panel(self.theta[None])[0],
        )

    def summary(self, notes: Sequence[str]) -> Summary:
        units = self._units
        parameters = self._structure.report(self.theta[: len(self._structure.parameters)], 1.0)
        if self._layout.has_panels:
            parameters["sigma2_panel"] = float(self._sigma2_panel(self.theta[None])[0])
        of = "counts of units"
        if self._specification.dispersion == "estimated":
            parameters["dispersion"] = self._dispersion.transient
            of = f"the working response of this fit (counts over {self._dispersion.transient:.6g})"
        elif self._dispersion.transient != 1:
            of += f" over {self._dispersion.transient:g}"
        extreme = expit(-np.abs(self.mode.eta[0])) * self._counts.trials.sum() < _NO_EVENTS
        if extreme.any():
            cells = units.grid.describe(np.unique(units.cell[extreme]))
            notes = [
                *notes,
                f"The sample cannot tell the rate from 0 or {self._specification.maximum:g} in "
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
        )

    def residuals(self) -> Residuals:
        """Pearson's, allowing for each unit's leverage."""
        curvature, scores = self.mode.curvature, self.mode.scores[0]
        weights = curvature.weights[0]
        weighted = weights[:, None] * (self._units.x @ self._coefficient_root)
        fitted = weights**2 * curvature.unit_variances()[0]
        fitted += (curvature.unexplained(weighted[None])[0] ** 2).sum(axis=1)
        rates = self._specification.maximum * expit(self.mode.eta[0])
        return Residuals(self._units.cell, rates, standardise(scores, weights, fitted))

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        units, theta = self._units, np.tile(self.theta, (len(generators), 1))
        draws = normal_draws(generators, units.grid.shape[0], units.grid.shape[1] + 1)
        effects = np.matvec(self._effect_root, draws[..., 1:])
        sampled = effects + np.sqrt(self.lasting) * draws[..., :1]
        panels = normal_draws(generators, int(np.prod(self._layout.shape[:2])))
        eta = units.x @ self.coefficients + sampled[:, units.area, units.period]
        eta += np.sqrt(self._sigma2_panel(theta))[:, None] * panels[:, self._layout.panel]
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
        regression = np.einsum("atp,bp->bat", self._units.unsampled_x, coefficients)
        regression -= self.lasting * scores
        if self._mean_predictor:
            return regression + means, self._spread(theta) + diagonal(self._conditional)
        return regression + modes, self._spread(theta)

    def _spread(self, theta: Floats) -> Floats:
        """The variance of the logits among one cell's units."""
        covariates = covariate_spread(self._units, self.coefficients) * self._mean_predictor
        return (self._sigma2_panel(theta) + covariates)[:, None, None]

    def _sigma2_panel(self, theta: Floats) -> Floats:
        return theta[:, self._count - 1] * self._layout.has_panels

    def _moved(self, columns: Floats) -> Floats:
        """The part of each column of the units that v + u would take up."""
        curvature = self.mode.curvature
        scores = curvature.weights[..., None] * columns
        left = (
            self._layout.totals(curvature.unexplained(scores)).cells[0].sum(axis=1, keepdims=True)
        )
        return np.asarray(curvature.solve(scores).cells[0] - self.lasting[..., None] * left)

    def _likelihood(self, events: Floats, trials: Floats, change: float) -> LaplaceLikelihood:
        return LaplaceLikelihood(self._layout, self._structure, self._x, events, trials, change)

    def _starts(self) -> Floats:
        """From one step of scoring away from the overall rate."""
        units, counts = self._units, self._counts
        rate = counts.events.sum() / counts.trials.sum()
        weights = counts.trials * rate * (1 - rate)
        working = logit(rate) + np.clip((counts.rates - rate) / (rate * (1 - rate)), -20, 20)
        weighted = self._x.T * weights
        coefficients = np.linalg.solve(weighted @ self._x, weighted @ working)
        means = units.cell_means(working - self._x @ coefficients, weights)
        spread = cell_spread(means, units.counts * units.cell_means(weights))
        variances = np.minimum(self._structure.starts(spread), 1)
        rest = np.concatenate([[_PANEL_START] * self._layout.has_panels, coefficients])
        return np.column_stack([variances, np.tile(rest, (len(variances), 1))])
