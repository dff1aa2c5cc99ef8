"""Laplace's approximation to the binomial mixed model's likelihood, with its exact gradient.

An area's effects are v + u by period, with covariance G, and one for each panel. Z takes both
to the units, and W holds the binomial variances. Arrays are batch first; T counts periods, P an
area's panels. G may be singular, so it is never inverted: the mode of the effects is G Z'(r - mu).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit, gammaln

from panelsae.arrays import Flags, Floats, Indices, diagonal, inverse_form, square_root
from panelsae.models.effects import EffectStructure, Parameter
from panelsae.models.engine.optimiser import Evaluation
from panelsae.models.inputs.unit_data import UnitData

_MAX_STEPS = 60
_LARGEST_MOVE = 1.5
_LARGEST_VARIANCE = 100.0


class ByLevel(NamedTuple):
    """Columns of values by cell, (batch, areas, T, q), and by panel, (batch, areas, P, q)."""

    cells: Floats
    panels: Floats


class Incidence:
    """Sums over units, and the way back. Without a panel effect, each area has one idle panel."""

    def __init__(self, units: UnitData) -> None:
        self.has_panels = "panel" in units.groupings
        self.area, self.cell = units.area, units.cell
        panel = units.groupings.get("panel", np.zeros_like(units.area))
        areas, periods = units.grid.shape
        panels = int(panel.max()) + 1
        self.shape = areas, panels, periods
        self.panel = units.area * panels + panel
        self.visit = self.panel * periods + units.period
        self._visits = _indicator(self.visit, areas * panels * periods)
        self._both = _indicator(
            np.concatenate([self.cell, areas * periods + self.panel]), areas * (periods + panels), 2
        )

    def visits(self, values: Floats) -> Floats:
        """(batch, units) summed to (batch, areas, P, T)."""
        return np.ascontiguousarray((self._visits @ values.T).T).reshape(len(values), *self.shape)

    def totals(self, values: Floats) -> ByLevel:
        """Z' values, for (batch, units, q)."""
        (batch, units, width), (areas, _, periods) = values.shape, self.shape
        sums: Floats = np.asarray(self._both @ values.swapaxes(0, 1).reshape(units, -1))
        sums = sums.reshape(-1, batch, width).swapaxes(0, 1)
        cells, panels = sums[:, : areas * periods], sums[:, areas * periods :]
        shape = batch, areas, -1, width
        return ByLevel(cells.reshape(shape), panels.reshape(shape))

    def at_units(self, effects: ByLevel) -> Floats:
        """Z effects."""
        cells, panels = (part.reshape(len(part), -1, part.shape[-1]) for part in effects)
        values: Floats = cells.take(self.cell, axis=1)
        return values + panels.take(self.panel, axis=1) if self.has_panels else values


class Curvature:
    """The effects' covariance given the data, (G^-1 + Z'WZ)^-1, with the panels absorbed."""

    def __init__(
        self, incidence: Incidence, root: Floats, sigma2_panel: Floats, weights: Floats
    ) -> None:
        self._incidence, self.weights = incidence, weights
        self._visits = incidence.visits(weights)
        self._panel_weights = self._visits.sum(axis=3, keepdims=True)
        self._kept = 1 / (1 + sigma2_panel[:, None, None, None] * self._panel_weights)
        self._absorbed = sigma2_panel[:, None, None, None] * self._kept
        self._precision = -self._visits.mT @ (self._absorbed * self._visits)
        diagonal(self._precision)[:] += self._visits.sum(axis=2)
        system = root @ self._precision @ root
        diagonal(system)[:] += 1
        self.conditional, determinants = inverse_form(system, root)
        self.log_determinant = determinants.sum(axis=1) - np.log(self._kept).sum(axis=(1, 2, 3))

    def solve(self, scores: Floats) -> ByLevel:
        """How far the effects move for these scores of the units, (batch, units, q)."""
        totals = self._incidence.totals(scores)
        alone = self._absorbed * totals.panels
        cells = self.conditional @ (totals.cells - self._visits.mT @ alone)
        return ByLevel(cells, alone - self._absorbed * (self._visits @ cells))

    def unexplained(self, scores: Floats) -> Floats:
        """What is left of the scores once the effects have moved."""
        return scores - self.weights[..., None] * self._incidence.at_units(self.solve(scores))

    def unit_variances(self) -> Floats:
        """Of each unit's effects together."""
        shrunk = self._absorbed * self._visits
        crossed = shrunk @ self.conditional
        own = self._absorbed + (crossed * shrunk).sum(axis=3, keepdims=True)
        variances = diagonal(self.conditional)[:, :, None] - 2 * crossed + own
        return np.asarray(variances.reshape(len(variances), -1).take(self._incidence.visit, axis=1))

    def periods(self) -> Floats:
        """Z'V^-1 Z for the periods, V being the covariance of the working response."""
        return np.asarray(self._precision - self._precision @ self.conditional @ self._precision)

    def determinant_slopes(self, derivatives: Floats) -> Floats:
        """Of `log_determinant` at fixed weights, for G's parameters and the panel variance."""
        slopes: Floats = np.einsum("bkst,bst->bk", derivatives[:, 0], self.periods().sum(axis=1))
        if not self._incidence.has_panels:
            return slopes
        shared = ((self._visits @ self.conditional) * self._visits).sum(axis=3, keepdims=True)
        panel = self._kept * (self._panel_weights - self._kept * shared)
        return np.column_stack([slopes, panel.sum(axis=(1, 2, 3))])


@dataclass(frozen=True)
class Mode:
    """The likeliest effects at given parameters.

    skew: each unit's pull on the log-determinant, which also leads from the mode to the mean.
    sensitivities: how the units' effects move with each variance parameter, the scores held.
    """

    effects: ByLevel
    eta: Floats
    scores: Floats
    dual: ByLevel
    skew: Floats
    sensitivities: Floats
    curvature: Curvature
    derivatives: Floats
    settled: Flags

    def predictions(self) -> tuple[Floats, Floats, Floats]:
        """The mode of v + u; its mean, to the order of the approximation; each area's score."""
        modes, shift = self.effects.cells, self.curvature.solve(self.skew[..., None]).cells
        return modes[..., 0], (modes + shift)[..., 0], self.dual.cells.sum(axis=2)


class LaplaceLikelihood:
    """For a batch of `events`. `theta` holds the variance parameters, then the coefficients."""

    def __init__(
        self,
        incidence: Incidence,
        structure: EffectStructure,
        x: Floats,
        events: Floats,
        trials: Floats,
        tolerance: float,
    ) -> None:
        self._incidence, self._structure, self._tolerance = incidence, structure, tolerance
        self._x, self._events, self._trials = x, events, trials
        ways = gammaln(trials + 1) - gammaln(events + 1) - gammaln(trials - events + 1)
        self._constant = ways.sum(axis=1)
        self._last_effects: dict[int, Floats] = {}
        variances = [*structure.parameters, *[Parameter("sigma2_panel")] * incidence.has_panels]
        self.variance_parameters = [
            Parameter(each.name, upper=_LARGEST_VARIANCE) if each.is_variance else each
            for each in variances
        ]
        self.parameters = self.variance_parameters + [
            Parameter(f"coefficient {index}", -np.inf, stride=1.0) for index in range(x.shape[1])
        ]

    def evaluate(self, theta: Floats, members: Indices) -> Evaluation:
        """The objective for `maximise`; its extras are `Mode.predictions`."""
        mode, rows = self.mode(theta, members), members % len(self._events)
        fit = self._events[rows] * mode.eta - self._trials * np.logaddexp(0, mode.eta)
        penalty = sum(
            (b * a).sum(axis=(1, 2, 3)) for b, a in zip(mode.effects, mode.dual, strict=True)
        )
        value = (
            self._constant[rows] + fit.sum(axis=1) - (penalty + mode.curvature.log_determinant) / 2
        )
        skew = mode.curvature.unexplained(mode.skew[..., None])[..., 0]
        by_variance = np.vecmat(mode.scores / 2 + skew, mode.sensitivities)
        by_variance -= mode.curvature.determinant_slopes(mode.derivatives) / 2
        return Evaluation(
            np.where(mode.settled, value, -np.finfo(float).max / 4),
            np.column_stack([by_variance, (mode.scores + skew) @ self._x]),
            self.information(mode),
            mode.predictions(),
        )

    def information(self, mode: Mode) -> Floats:
        """Average information for the variance parameters, and x'V^-1 x for the coefficients."""
        count, x = (
            mode.sensitivities.shape[-1],
            np.broadcast_to(self._x, (len(mode.eta), *self._x.shape)),
        )
        columns = np.concatenate([mode.sensitivities / np.sqrt(2), x], axis=2)
        cross = columns.mT @ mode.curvature.unexplained(mode.curvature.weights[..., None] * columns)
        cross[:, :count, count:] = cross[:, count:, :count] = 0
        return np.asarray((cross + cross.mT) / 2)

    def mode(self, theta: Floats, members: Indices) -> Mode:
        """Newton's steps, from where each member's last search ended."""
        incidence, split = self._incidence, len(self._structure.parameters)
        covariance, derivatives = self._structure.covariance(theta[:, :split])
        root = square_root(covariance)
        sigma2_panel = theta[:, split] * incidence.has_panels
        regression = theta[:, len(self.variance_parameters) :] @ self._x.T
        events, zeros = self._events[members % len(self._events)], np.zeros(len(self._x))
        random = np.stack([self._last_effects.get(member, zeros) for member in members])
        for _ in range(_MAX_STEPS):
            rates = expit(regression + random)
            weights = self._trials * rates * expit(-regression - random)
            curvature = Curvature(incidence, root, sigma2_panel, weights)
            scores = events - self._trials * rates
            effects = curvature.solve((weights * random + scores)[..., None])
            move = incidence.at_units(effects)[..., 0] - random
            random = random + np.clip(move, -_LARGEST_MOVE, _LARGEST_MOVE)
            if (settled := np.abs(move).max(axis=1) < self._tolerance).all():
                break
        self._last_effects.update(zip(members[settled], random[settled], strict=True))
        scores -= weights * move
        dual = incidence.totals(scores[..., None])
        skew = -curvature.unit_variances() * weights * (0.5 - rates)
        sensitivities = self._sensitivities(derivatives, dual)
        eta = regression + random
        return Mode(
            effects, eta, scores, dual, skew, sensitivities, curvature, derivatives, settled
        )

    def _sensitivities(self, derivatives: Floats, dual: ByLevel) -> Floats:
        cells = np.einsum("bkst,bat->bask", derivatives[:, 0], dual.cells[..., 0])
        sensitivities: Floats = cells.reshape(len(cells), -1, cells.shape[-1]).take(
            self._incidence.cell, 1
        )
        if not self._incidence.has_panels:
            return sensitivities
        panels = dual.panels.reshape(len(cells), -1, 1).take(self._incidence.panel, axis=1)
        return np.concatenate([sensitivities, panels], axis=2)


def _indicator(groups: Indices, count: int, repeats: int = 1) -> "csr_array[np.float64]":
    """Groups by units, where `groups` runs through the units `repeats` times."""
    units = len(groups) // repeats
    entries = np.ones(len(groups)), (groups, np.tile(np.arange(units), repeats))
    return csr_array(entries, shape=(count, units))
