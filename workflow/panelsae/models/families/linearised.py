"""Rates on the linearised logit scale: the linear engine, iterated on a working response.

This is the pseudo-likelihood of Wolfinger and O'Connell (1993). A unit's rate has mean
p = expit(x'b + v + u) and variance p (1 - p) (sigma2_e + sigma2_panel) / size.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from panelsae.arrays import Floats
from panelsae.errors import FitError, Problem
from panelsae.models.engine.driver import Summary, summarise
from panelsae.models.engine.fitting import Fitted, Solution, estimate, solve
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.optimiser import FIT_TOLERANCE, REPLICATE_TOLERANCE
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.columns import refuse_rows
from panelsae.models.inputs.limits import check_variation
from panelsae.models.inputs.unit_data import UnitData
from panelsae.models.result import WORKING_RESPONSE

_MAX_ROUNDS, _ROUGH_ROUNDS = 100, 4
# The largest change in a logit at which the rounds stop.
_FIT_CHANGE = 1e-6
_REPLICATE_CHANGE = 1e-2
# Enough in the last round: on a flat likelihood the variances jitter, and the logits with them.
_LAST_CHANGE = 1e-3
_LARGEST_MOVE = 2.0
_SPARSE_SHARE = 0.25
_FEWEST_VARYING_CELLS = 5
_LEAST_WITHIN_AREAS = 0.5


@dataclass(frozen=True)
class LinearisedLogit(UnitModel):
    maximum: float

    def mean(self, eta: Floats) -> Floats:
        return np.asarray(self.maximum * expit(eta))

    def slope(self, eta: Floats) -> Floats:
        return np.asarray(self.maximum * expit(eta) * expit(-eta))

    def variance(self, eta: Floats) -> Floats:
        return self.maximum * self.slope(eta)

    def first_fit(self) -> Fitted:
        units = self.units
        outside = (units.y < -1e-9 * self.maximum) | (units.y > (1 + 1e-9) * self.maximum)
        remedy = "Set the option maximum to 100 for percentages, or use the linear scale."
        cause = f"the rate {units.response} is outside 0 to {self.maximum:g}"
        refuse_rows(units.table, outside, "data", cause, remedy)
        check_variation(units.y, units.basis, units.response)
        return estimate(self._working(units.y[None], self._first_logits()[None]))

    def fit(self) -> Fitted:
        y, fitted = self.units.y[None], self.first_fit()
        iterations = fitted.record.iterations
        # Once the weights have settled, a full search may still find a better rho: go on from it.
        for _ in range(3):
            start = fitted.theta, fitted.coefficients, fitted.effects
            solution, eta, rounds = self._iterate(
                y, *start, tolerance=FIT_TOLERANCE, change=_FIT_CHANGE
            )
            fitted = estimate(self._working(y, eta), solution.theta[0])
            iterations += rounds + fitted.record.iterations
            moved = self._limited(self.unit_predictor(fitted.coefficients, fitted.effects)) - eta
            if solution.converged[0] and np.abs(moved).max() < 100 * _FIT_CHANGE:
                break
        else:
            if not solution.converged[0]:
                cause = f"the linearised logit did not converge in {_MAX_ROUNDS} rounds"
                remedy = "Use unit_ar1_binomial or the linear scale, or fix rho."
                raise FitError(Problem("model", cause, remedy))
            # Two maxima that each prefer the other's weights: keep the one that has settled.
            fitted = estimate(self._working(y, eta), solution.theta[0], multistart=False)
        return replace(fitted, record=replace(fitted.record, iterations=iterations))

    @property
    def linearised_at(self) -> Callable[[Floats, Floats], Likelihood]:
        return lambda coefficients, effects: self._working(
            self.units.y[None], self._limited(self.unit_predictor(coefficients, effects))[None]
        )

    def refit(self, y: Floats, fitted: Fitted) -> Solution:
        start = fitted.theta, fitted.coefficients, np.zeros_like(fitted.effects)
        return self._iterate(y, *start, tolerance=REPLICATE_TOLERANCE, change=_REPLICATE_CHANGE)[0]

    def error_scale(self, fitted: Fitted, refit: Solution, y: Floats) -> Floats:
        """A logit is also known the better, the nearer its rate is to a half."""
        eta = self._limited(self.unit_predictor(refit.coefficients, refit.effects))
        state = self._working(y, eta).state(fitted.theta[None], np.arange(len(y)))
        own, replicated = fitted.state.effect_variances, state.effect_variances
        ratio = np.divide(own, replicated, out=np.ones_like(replicated), where=replicated > 0)
        return np.asarray(super().error_scale(fitted, refit, y) * np.sqrt(ratio))

    def summary(self, fitted: Fitted, notes: Sequence[str]) -> Summary:
        units, eta = self.units, self.unit_predictor(fitted.coefficients, fitted.effects)
        cases = np.bincount(units.period, units.y / self.maximum)[units.period]
        one_sided = (cases <= 0) | (cases >= np.bincount(units.period)[units.period])
        if (extreme := one_sided | (np.abs(eta) > self._logit_limit)).any():
            cells = units.cells_of(extreme)
            notes = [
                *notes,
                f"The sample cannot tell the rate from 0 or {self.maximum:g} in {cells}; "
                "the model's own MSE there is too small.",
            ]
        # The working response changes with the model, so no two pseudo-likelihoods compare.
        terms = ", ".join([*fitted.parameters, *units.terms])
        of = f"{WORKING_RESPONSE} of this fit ({terms})"
        return summarise(fitted, units.terms, of, notes)

    @cached_property
    def _logit_limit(self) -> float:
        """Where linearising stops, so that a period with no case at all keeps a finite effect."""
        return float(np.log(1e3 * len(self.units.y)))

    @cached_property
    def _least_dispersion(self) -> float:
        """A floor under sigma2_e, where the pseudo-likelihood cannot be trusted to find it."""
        units, rates = self.units, self.units.y / self.maximum
        differs = np.abs(rates - units.cell_means(rates)[units.area, units.period]) > 1e-9
        if len(np.unique(units.cell[differs])) < _FEWEST_VARYING_CELLS and (
            "size" in units.table or units.as_observed is not units
        ):
            # Too little within the cells shows the sampling error, so take it as binomial at least.
            return 1.0
        binomial = float(self.maximum**2 * rates.mean() * (1 - rates.mean()))
        if np.mean((rates <= 0) | (rates >= 1)) < _SPARSE_SHARE:
            return self.least_error_variance / binomial
        # With many empty units, low fitted rates and a low dispersion feed on each other.
        # The linear model's variance is a ratio of totals, which does not collapse.
        return estimate(self.likelihood(units.y[None]), multistart=False).scale / binomial

    def _limited(self, eta: Floats) -> Floats:
        return np.clip(eta, -self._logit_limit, self._logit_limit)

    def _first_logits(self) -> Floats:
        """Half way between each area's rate and the overall one."""
        units, rates = self.units, self.units.y / self.maximum
        cases, sizes = (
            np.bincount(units.area, units.size * rates),
            np.bincount(units.area, units.size),
        )
        by_area = cases[units.area] / sizes[units.area]
        return self._limited(logit((by_area + cases.sum() / sizes.sum()) / 2))

    def _working(self, y: Floats, eta: Floats) -> Likelihood:
        rate = expit(eta)
        weight = rate * (1 - rate)
        working = self.likelihood(
            eta + (y / self.maximum - rate) / weight, self.units.size * weight
        )
        if self.clustered:
            return working
        return replace(working, least_scale=self._least_dispersion)

    def _iterate(
        self,
        y: Floats,
        theta: Floats,
        coefficients: Floats,
        effects: Floats,
        *,
        tolerance: float,
        change: float,
    ) -> tuple[Solution, Floats, int]:
        """Linearise and refit until each member's logits settle; also those, and the rounds."""
        batch = len(y)
        result = Solution(
            np.tile(theta, (batch, 1)),
            np.tile(coefficients, (batch, 1)),
            np.tile(effects, (batch, 1, 1)),
            np.ones(batch),
            np.zeros(batch, dtype=bool),
        )
        eta = self._limited(self.unit_predictor(result.coefficients, result.effects))
        active, rounds = np.arange(batch), 0
        damping, last_move = np.ones((batch, 1)), np.zeros_like(eta)
        while len(active) and rounds < _MAX_ROUNDS:
            rounds += 1
            enough_gain = tolerance
            # At first the variances are found no more closely than the weights are.
            if rounds <= _ROUGH_ROUNDS:
                unsettled = np.abs(last_move).max() ** 2 / 2 if rounds > 1 else np.inf
                enough_gain = max(tolerance, min(unsettled, REPLICATE_TOLERANCE))
            step = solve(self._working(y[active], eta[active]), result.theta[active], enough_gain)
            result.theta[active], result.scale[active] = step.theta, step.scale
            result.coefficients[active], result.effects[active] = step.coefficients, step.effects
            move = self._limited(self.unit_predictor(step.coefficients, step.effects)) - eta[active]
            enough = change if rounds < _MAX_ROUNDS else max(change, _LAST_CHANGE)
            settled = np.abs(move).max(axis=1) < enough
            result.converged[active] = settled & step.converged
            # Sparse data can make the rounds swing to and fro; shorter moves end that.
            previous = last_move[active]
            swings = np.vecdot(move, previous) < -0.5 * np.vecdot(previous, previous)
            damping[active[swings]] /= 2
            last_move[active] = move
            eta[active] += damping[active] * np.clip(move, -_LARGEST_MOVE, _LARGEST_MOVE)
            active = active[~settled]
        return result, eta, rounds


def binomial_variance(units: UnitData, maximum: float) -> float:
    """The sample's mean of p (1 - p), which areas' differences keep below that of its mean rate."""
    sizes = np.bincount(units.area, units.size)
    cases = np.bincount(units.area, units.size * units.y)
    rates = cases[units.area] / sizes[units.area]
    within_areas, overall = rates * (maximum - rates), cases.sum() / sizes.sum()
    least = _LEAST_WITHIN_AREAS * overall * (maximum - overall)
    return float(max(np.average(within_areas, weights=units.size), least))
