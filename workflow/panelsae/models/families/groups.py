"""One model for all the groups of all areas: Rao-Yu on the finest crossing, by pseudo-likelihood.

On the link's scale a cell is x'b plus effects that add up: the area's, and its AR(1), which all its
groups share; one for each of the area's groups in each breakdown; and the cell's, with an AR(1).
Arrays are areas by columns, and columns run by period and then by group.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, Indices, diagonal, divide, outer, times_transpose
from panelsae.cells import Grid
from panelsae.crossing import Crossing
from panelsae.errors import FitError, Problem
from panelsae.models.effects import EffectStructure, Parameter, Spread
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.optimiser import Evaluation, maximise
from panelsae.models.engine.samples import KnownErrors
from panelsae.models.group_errors import GroupErrors
from panelsae.models.inputs.basis import Basis, orthonormal_basis
from panelsae.models.links import LinkScale
from panelsae.prediction import Prediction

_MAX_ROUNDS = 60
# The rounds stop once no cell moves by more than this share of its sampling error.
_CHANGE = 1e-4
# The variances are searched again until the cells move by less than this share.
_SEARCH_CHANGE = 0.05
_MOST_SEARCHES = 6
_TOLERANCE = 1e-3
_LARGEST_MOVE = 2.0
_FIRST_RHO, _RHO_LIMIT = 0.6, 0.95
_PERIODS_FOR_RHO = 4
# As multiples of one person's variance on the link's scale.
_LEAST_VARIANCE, _MOST_VARIANCE = 1e-7, 2.0


@dataclass(frozen=True)
class GroupData:
    """`y` holds the direct estimates, and `size` their Kish sizes: 0 where there is none.

    `x`, (areas, columns, terms), has the covariates; the effects of periods and groups are added.
    """

    grid: Grid
    crossing: Crossing
    y: Floats
    size: Floats
    errors: GroupErrors
    link: LinkScale
    x: Floats
    terms: Sequence[str]


@dataclass(frozen=True)
class JointFit:
    """`own_weight` is how far each estimate moves with its own cell's direct estimate."""

    prediction: Prediction
    own_weight: Floats
    parameters: Mapping[str, float]
    rounds: int


class GroupEffects(EffectStructure):
    """Each term is a grouping of the cells times a structure over time. The series share rho.

    The search is over the variances' logarithms, in units of `unit`.
    """

    def __init__(self, times: Floats, crossing: Crossing, unit: float) -> None:
        cells = np.tile(np.array(crossing.cells), (len(times) // len(crossing.cells), 1))
        agree = cells[:, None] == cells
        lasting = {"area": np.ones(agree.shape[:2]), "group": agree.all(axis=2)}
        if len(crossing.breakdowns) > 1:
            lasting |= {f"by_{name}": agree[..., at] for at, name in enumerate(crossing.breakdowns)}
        periods = len(np.unique(times))
        moving = {f"{name}_time": lasting[name] for name in ("area", "group") if periods > 1}
        self._groupings = unit * np.array([*lasting.values(), *moving.values()], dtype=float)
        self._moves = np.arange(len(self._groupings)) >= len(lasting)
        self._lags, self._unit = np.abs(times[:, None] - times), unit
        bounds = float(np.log(_LEAST_VARIANCE)), float(np.log(_MOST_VARIANCE))
        rho = (0.0, _RHO_LIMIT) if periods >= _PERIODS_FOR_RHO else (_FIRST_RHO, _FIRST_RHO)
        self.parameters = (
            *(Parameter(f"sigma2_{name}", *bounds, stride=1.5) for name in lasting | moving),
            Parameter("rho", *rho, stride=0.3),
        )

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        (*logarithms, rho), lags = theta[0], self._lags
        terms = np.exp(logarithms)[:, None, None] * self._groupings
        slope = terms[self._moves].sum(axis=0) * lags * rho ** np.maximum(lags - 1, 0)
        terms[self._moves] *= rho**lags
        return terms.sum(axis=0)[None, None], np.vstack([terms, slope[None]])[None, None]

    def starts(self, spread: Spread) -> Floats:
        variances = np.where(self._moves, spread.within, spread.between) / 10
        variances[self._moves.argmax()] = spread.within
        variances[0] = spread.between
        return np.append(np.log(variances), _FIRST_RHO)[None]

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        values = [*(self._unit * np.exp(theta[:-1])), theta[-1]]
        return {p.name: float(value) for p, value in zip(self.parameters, values, strict=True)}


def fit_groups(data: GroupData) -> JointFit:
    model = _Model(data)
    eta, theta = model.first_predictor(), model.effects.starts(Spread(0.02, 0.002))
    searches, searching, damping, last_move = 0, True, 1.0, np.zeros_like(eta)
    for rounds in range(1, _MAX_ROUNDS + 1):
        likelihood, noise = model.working(eta)
        # The first round only brings the weights near enough to search with.
        if searching and rounds > 1:
            theta, (coefficients, effects, _) = model.search(likelihood, theta)
            searches += 1
        else:
            state = likelihood.state(theta, np.arange(1))
            coefficients, effects = state.coefficients, state.effects
        move = model.x @ coefficients[0] + effects[0] - eta
        change = np.abs(divide(move, noise, otherwise=0.0)).max()
        if not searching and change < _CHANGE:
            return model.result(likelihood, theta, eta + move, rounds)
        searching &= not searches or (change > _SEARCH_CHANGE and searches < _MOST_SEARCHES)
        # Sparse data can make the rounds swing to and fro; shorter moves end that.
        damping /= 2 if np.vdot(move, last_move) < -0.5 * np.vdot(last_move, last_move) else 1
        reach = np.inf if data.link.name == "linear" else _LARGEST_MOVE
        eta, last_move = eta + damping * np.clip(move, -reach, reach), move
    cause = f"the joint model of the groups did not converge in {_MAX_ROUNDS} rounds"
    raise FitError(Problem("model", cause, "Merge the smallest groups, or use fewer breakdowns."))


class _Model:
    def __init__(self, data: GroupData) -> None:
        self._data, self._sampled = data, data.size > 0
        self._shape = (len(data.y), -1, len(data.crossing.cells))
        self._level = float(np.average(data.y[self._sampled], weights=data.size[self._sampled]))
        self._y = self._off_the_bounds()
        self._unseen = ~np.asarray(self._sampled.reshape(self._shape).any(axis=(0, 1)))
        x, terms = self._design()
        self._basis: Basis = orthonormal_basis(x[self._sampled], terms)
        self.x = x @ self._basis.transform
        centre = np.average(self._y, weights=data.size, keepdims=True, axis=(0, 1))
        unit = (data.link.variance(centre) / data.link.slope(centre) ** 2).item()
        self._unit = unit * float(np.mean(data.errors.spread))
        self.effects = GroupEffects(data.grid.times, data.crossing, self._unit)

    def first_predictor(self) -> Floats:
        """Each group's figure over all areas and periods."""
        size = self._data.size.reshape(self._shape)
        means = divide(
            (self._y.reshape(self._shape) * size).sum(axis=(0, 1)), size.sum(axis=(0, 1))
        )
        means = np.where(self._unseen, np.nanmean(means), means)
        return np.resize(self._data.link.of(means), self._y.shape)

    def working(self, eta: Floats) -> tuple[Likelihood, Floats]:
        """The linear model around `eta`, and each cell's sampling error in it."""
        data, mean = self._data, self._data.link.mean(self._limited(eta))
        slope = data.link.slope(mean)
        covariance = data.errors.covariance(
            data.grid, data.size, data.link.variance(mean) / slope**2
        )
        response = (eta + (self._y - mean) / slope)[self._sampled][None]
        sample = KnownErrors(response, self._basis, covariance, self._sampled.astype(float))
        return Likelihood(sample, self.effects, "reml"), np.sqrt(diagonal(covariance))

    def search(self, likelihood: Likelihood, start: Floats) -> tuple[Floats, tuple[Floats, ...]]:
        """REML times each effect's standard deviation (Chung and others, 2013).

        A variance at zero would give every area the same gaps, and claim no error for that.
        """
        prior = np.append(np.full(start.shape[1] - 1, 0.5), 0)

        def objective(theta: Floats, members: Indices) -> Evaluation:
            found = likelihood.evaluate(theta, members)
            # On the scale of logarithms the prior bends the likelihood as much as it tilts it.
            curvature = found.curvature + np.diag(prior + 1e-6)
            return Evaluation(
                found.value + theta @ prior, found.gradient + prior, curvature, found.extras
            )

        optimum = maximise(objective, start, self.effects.parameters, _TOLERANCE)
        return optimum.theta, optimum.evaluation.extras

    def result(self, likelihood: Likelihood, theta: Floats, eta: Floats, rounds: int) -> JointFit:
        state, data = likelihood.state(theta, np.arange(1)), self._data
        covariance, root = state.covariance[0], state.coefficient_root[0]
        gain = covariance @ state.products.periods[0]
        shared = self.x @ root[:-1] - covariance @ (state.products.columns[0] @ root)
        own_weight = diagonal(gain) + np.vecdot(shared, state.products.columns[0] @ root)
        unseen = np.resize(self._unseen, eta.shape[1]).astype(float)
        # Nothing is known of a group that was never seen, but that it lies among the others.
        unknown = outer(unseen) * (self._unit / 4 + eta.mean(axis=0).var())
        within = covariance + unknown - gain @ covariance + times_transpose(shared)
        mean = data.link.mean(self._limited(eta))
        prediction = Prediction(data.grid, eta, within, shared).rescaled(
            mean, data.link.slope(mean)
        )
        return JointFit(prediction, own_weight, self.effects.report(theta[0], 1), rounds)

    def _limited(self, eta: Floats) -> Floats:
        return np.clip(eta, -15, 15) if self._data.link.name == "logit" else eta

    def _off_the_bounds(self) -> Floats:
        """A group or period of one answer gets half a case, to keep its effect finite."""
        data = self._data
        y, size = np.nan_to_num(data.y).reshape(self._shape), data.size.reshape(self._shape)
        if data.link.name == "linear":
            return y.reshape(data.y.shape)
        towards = 100.0 if data.link.name == "logit" else self._level or 1.0
        for axes in ((0, 1), (0, 2)):
            total = size.sum(axis=axes, keepdims=True)
            mean = divide((y * size).sum(axis=axes, keepdims=True), total, otherwise=towards / 2)
            bound = (mean < 1e-9 * towards) | ((data.link.name == "logit") & (mean > 100 - 1e-7))
            y = y + bound * (towards / 2 - y) / (total + 1)
        return y.reshape(data.y.shape)

    def _design(self) -> tuple[Floats, list[str]]:
        data, seen = self._data, np.flatnonzero(~self._unseen)
        groups = np.eye(len(self._unseen))[:, seen]
        groups[self._unseen] = 1 / len(seen)
        periods = np.eye(data.y.shape[1] // len(groups))
        fixed = np.hstack(
            [np.repeat(periods, len(groups), axis=0), np.tile(groups[:, 1:], (len(periods), 1))]
        )
        terms = [f"period {label}" for label in data.grid.axes["period"]]
        terms += [f"group {data.crossing.labels[at]}" for at in seen[1:]]
        x = np.concatenate([np.broadcast_to(fixed, (len(data.y), *fixed.shape)), data.x], axis=2)
        return x, [*terms, *data.terms]
