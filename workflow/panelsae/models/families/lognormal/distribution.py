"""The empirical best predictor of Molina and Rao (2010), without simulation.

Given the sample, a cell's effects are normal with variance g1, and each unit's z is normal around
x'b and those effects. A measure is worked out for given effects, and averaged over them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, diagonal, outer
from panelsae.errors import InputError, Problem, listing
from panelsae.models.engine.bootstrap import bootstrap
from panelsae.models.engine.fitting import Fitted
from panelsae.models.engine.mse import EffectError, parameter_error
from panelsae.models.families.lognormal.log_sample import LogSample
from panelsae.models.families.lognormal.measures import (
    AdditiveMeasure,
    Gini,
    Measure,
    Poverty,
    Quantile,
    normal_nodes,
)
from panelsae.models.families.lognormal.mixture import Classes, Mixture
from panelsae.models.families.lognormal.spread import spread_between_areas
from panelsae.models.families.unit_linear import UnitModel
from panelsae.models.inputs.columns import numbered, positive_numbers, refuse_rows
from panelsae.models.inputs.keys import key_columns
from panelsae.models.poverty import Line, Statistic
from panelsae.models.request import FitRequest
from panelsae.prediction import Prediction
from panelsae.shortfall import POVERTY_POWERS

# In standard deviations of a unit's error: the width of a class, and the step of a derivative.
_CLASS_WIDTH, _NUDGE = 0.25, 1e-3
_NODES, _WEIGHTS = normal_nodes(7)
_UNEVEN = (
    "The spread of incomes differs between areas, and the model gives all the same. Every MSE "
    "allows for that, but the estimates do not: an area's Gini coefficient says little."
)
_WITHOUT_THE_POOREST = (
    "Units with no income were left out of the fit, so poverty and inequality are too low. "
    "An estimated shift keeps them."
)


@dataclass(frozen=True)
class IncomeModel:
    """A fit of z, as every model on this scale has it.

    obstacle: why it says nothing of the distribution, if so.
    """

    sample: LogSample
    model: UnitModel
    fitted: Fitted
    error: EffectError
    area_effects: Floats
    obstacle: Problem | None

    def predicted(
        self, statistics: Sequence[Statistic], request: FitRequest
    ) -> tuple[list["BestPredictor"], list[str]]:
        found = [BestPredictor(self, self._measure(each)) for each in statistics]
        notes = [_UNEVEN] * (self.variance_between_areas > 0)
        notes += [_WITHOUT_THE_POOREST] * (self.sample.left_out > 0)
        if request.mse == "analytic":
            return found, notes
        numbers = max(self.sample.units.x.size, len(found) * self.error.conditional.size)
        within, failed = bootstrap(
            lambda each: self.replicate_errors(found, each), request, numbers
        )
        parts = zip(found, np.split(within, len(found)), strict=True)
        return [replace(each, resampled=own) for each, own in parts], notes + failed

    def replicate_errors(
        self, predictors: Sequence["BestPredictor"], generators: Sequence[np.random.Generator]
    ) -> Floats:
        """One refit serves all predictors, whose areas follow one another in the result."""
        effects, z = self.model.simulate(self.fitted, generators)
        refit = self.model.refit(z, self.fitted)
        groupings = refit.theta[:, len(self.model.structure.parameters) :].sum(axis=1)
        variances = refit.scale * (1 + groupings)
        errors = np.full((len(z), len(predictors), *effects.shape[1:]), np.nan)
        for at in np.flatnonzero(refit.converged):
            missed = refit.effects[at] - effects[at]
            errors[at] = [
                each.replicate_error(refit.coefficients[at], variances[at], missed)
                for each in predictors
            ]
        return errors.reshape(len(z), -1, effects.shape[-1])

    @cached_property
    def population(self) -> Classes:
        if self.obstacle:
            raise InputError(self.obstacle)
        units, frame = self.sample.units, self.sample.frame
        if frame is not None:
            return Classes.of(frame.cell, frame.share, frame.x, *self._classing)
        cell = np.flatnonzero(units.wanted)
        return Classes(cell, np.ones(len(cell)), units.target_x[units.wanted], np.zeros(len(cell)))

    @cached_property
    def outside_sample(self) -> Classes:
        units, population = self.sample.units, self.population
        fraction = np.where(units.sampled_share < 1, units.sampled_share, 0).ravel()
        if not fraction.any():
            return population
        sample = Classes.of(units.cell, self.sample.share, units.x, *self._classing)
        return population.without(sample, fraction)

    @cached_property
    def concentration(self) -> Floats:
        """The sum of the squared shares of each cell's units: 1 / N where they weigh alike."""
        size, frame = self.sample.units.population_size.ravel(), self.sample.frame
        return 1 / size if frame is None else np.where(np.isinf(size), 0, frame.concentration)

    @cached_property
    def variance_error(self) -> float:
        """The standard error of a unit's variance. Unequal weights add to it."""
        fitted, units = self.fitted, self.model.units
        root, _ = parameter_error(fitted)
        slopes = np.append(np.full(len(fitted.theta), fitted.scale), fitted.unit_variance)
        slopes[: len(fitted.likelihood.structure.parameters)] = 0
        return float(np.linalg.norm(slopes @ root) / np.sqrt(units.size.mean()))

    @cached_property
    def variance_between_areas(self) -> float:
        """Of the areas' own unit variances, where they clearly differ."""
        spread = spread_between_areas(self.sample, self.fitted.coefficients, least_degrees=5)
        return spread.excess if spread and spread.is_clear else 0.0

    @property
    def _classing(self) -> tuple[Floats, float]:
        return self.fitted.coefficients, _CLASS_WIDTH * self.fitted.unit_variance**0.5

    def _measure(self, statistic: Statistic) -> Measure:
        if statistic.name in POVERTY_POWERS:
            return Poverty(POVERTY_POWERS[statistic.name], self._lines(statistic.line))
        return Gini() if statistic.name == "gini" else Quantile(statistic.probability)

    def _lines(self, line: Line | None) -> Floats:
        """One for each cell."""
        units = self.sample.units
        if not isinstance(line, pd.DataFrame):
            if isinstance(line, bool) or not isinstance(line, Real) or not 0 < line < np.inf:
                remedy = "Give a positive number, or a table of area, period and line."
                raise InputError(Problem("line", f"it is {line!r}", remedy))
            return np.full(units.wanted.size, float(line))
        table, cells = numbered(line, "line"), units.grid.table()
        keys = [key for key in key_columns(table, "line") if key in cells]
        values = positive_numbers(table, "line", "line", "Correct those lines.")
        twice = table.duplicated(keys, keep=False).to_numpy()
        refuse_rows(table, twice, "line", "a cell has several lines", "Keep one for each.")
        given, wanted = (pd.MultiIndex.from_frame(each[keys]) for each in (table, cells))
        row = given.get_indexer(wanted)
        if (absent := units.wanted.ravel() & (row < 0)).any():
            cause = f"it has none for {listing(units.grid.names(absent))}"
            raise InputError(Problem("line", cause, "Add them, with the codes of the data."))
        return np.asarray(values[row])


@dataclass(frozen=True)
class BestPredictor:
    """Of one measure. `resampled` is the bootstrap's covariance, in place of the analytic one.

    An additive measure takes the sampled units as they are, and predicts the others. The Gini
    coefficient and a quantile are predicted for all units, as by Guadarrama, Molina and Rao (2016).
    """

    incomes: IncomeModel
    measure: Measure
    resampled: Floats | None = None

    @cached_property
    def prediction(self) -> Prediction:
        outside = self.outside()
        if self.resampled is not None:
            outside = replace(outside, within=self.resampled)
        return self.whole(outside)

    @property
    def parts(self) -> Mapping[str, Floats]:
        """The measure with no effects, and what v and then u add to it."""
        incomes, fitted = self.incomes, self.incomes.fitted
        moves = np.stack([0 * fitted.effects, incomes.area_effects, fitted.effects])
        moves = moves.reshape(3, -1)
        mixture = incomes.population.mixture(fitted.coefficients, moves[0], fitted.unit_variance)
        first, second, third = map(self._on_grid, self._given(mixture, moves))
        return {"regression": first, "area_effect": second - first, "time_effect": third - second}

    def outside(self) -> Prediction:
        """For the units that are predicted, with the analytic errors of the model."""
        incomes, mixture = self.incomes, self._mixture
        estimate = self._estimate
        # The slope that gives the measure's whole variance over the effects, curved as it is.
        sd = np.sqrt(np.maximum(self._unknown, _NUDGE**2 * incomes.fitted.unit_variance))
        values = self._given(mixture, _NODES[:, None] * sd)
        slope = np.sqrt(_WEIGHTS @ (values - _WEIGHTS @ values) ** 2) / sd
        slope *= np.sign((_WEIGHTS * _NODES) @ values)
        grid = incomes.sample.units.grid
        gradient = self._gradient(slope).reshape(*grid.shape, -1)
        found = incomes.error.of_target(
            grid, self._on_grid(estimate), gradient, self._on_grid(slope)
        )
        of_variance = self._variance_slope * incomes.variance_error
        shared = np.concatenate([found.shared, of_variance[..., None]], axis=2)
        return replace(found, within=found.within + outer(of_variance), shared=shared)

    def whole(self, outside: Prediction) -> Prediction:
        """With the sampled units, the others' own errors, and the area's own spread."""
        incomes, sample = self.incomes, self.incomes.sample
        units, concentration = sample.units, self._on_grid(incomes.concentration)
        uneven = outer(self._variance_slope) * incomes.variance_between_areas
        outside = replace(outside, within=outside.within + uneven)
        rest, observed = np.ones(units.grid.shape), np.zeros(units.grid.shape)
        if isinstance(self.measure, AdditiveMeasure):
            values = self.measure.of_units(sample.y, units.cell)
            rest, observed = 1 - units.sampled_share, units.cell_means(values, sample.share)
        factor = rest * self.measure.in_population(concentration)
        estimate = (1 - rest) * observed + factor * outside.estimate
        whole = outside.rescaled(np.clip(estimate, *self.measure.bounds), factor)
        own = self._on_grid(self.measure.unit_variance(self._mixture, sample.scale))
        return whole.with_mse(whole.mse + rest * concentration * own)

    def replicate_error(self, coefficients: Floats, variance: float, missed: Floats) -> Floats:
        """Of a refit whose effects are out by `missed`, taken at each cell's own level.

        With the effects that the replicate drew, every area would be an average one.
        """
        effects = self.incomes.fitted.effects.ravel()
        estimate = self._expected(self._classes.mixture(coefficients, effects, variance))
        return self._on_grid(estimate - self._given(self._mixture, -missed.reshape(1, -1))[0])

    @property
    def _classes(self) -> Classes:
        is_additive = isinstance(self.measure, AdditiveMeasure)
        return self.incomes.outside_sample if is_additive else self.incomes.population

    @cached_property
    def _mixture(self) -> Mixture:
        fitted = self.incomes.fitted
        effects = fitted.effects.ravel()
        return self._classes.mixture(fitted.coefficients, effects, fitted.unit_variance)

    @cached_property
    def _estimate(self) -> Floats:
        return self._expected(self._mixture)

    @cached_property
    def _unknown(self) -> Floats:
        """g1 of each cell."""
        return diagonal(self.incomes.error.conditional).ravel()

    def _given(self, mixture: Mixture, moves: Floats) -> Floats:
        return self.measure.given(mixture, self.incomes.sample.scale, moves)

    def _expected(self, mixture: Mixture) -> Floats:
        if isinstance(self.measure, AdditiveMeasure):
            widened = mixture.widened(self._unknown)
            return np.asarray(self._given(widened, np.zeros((1, mixture.cells)))[0])
        return np.asarray(_WEIGHTS @ self._given(mixture, _NODES[:, None] * np.sqrt(self._unknown)))

    @cached_property
    def _variance_slope(self) -> Floats:
        mixture, step = self._mixture, _NUDGE * self.incomes.fitted.unit_variance
        wider = self._expected(mixture.widened(np.full(mixture.cells, step)))
        return self._on_grid((wider - self._estimate) / step)

    def _gradient(self, slope: Floats) -> Floats:
        """By the coefficients. A term that is constant in each cell only moves its level."""
        mixture, x = self._mixture, self._classes.x
        means = np.column_stack([mixture.average(column) for column in x.T])
        gradient, deviations = slope[:, None] * means, x - means[mixture.cell]
        sizes = np.abs(deviations).max(axis=0)
        for term in np.flatnonzero(sizes > 1e-9 * np.abs(x).max(axis=0)):
            step = _NUDGE * self.incomes.fitted.unit_variance**0.5 / sizes[term]
            moved = replace(mixture, mean=mixture.mean + step * deviations[:, term])
            gradient[:, term] += (self._expected(moved) - self._estimate) / step
        return gradient

    def _on_grid(self, values: Floats) -> Floats:
        return values.reshape(self.incomes.sample.units.grid.shape)
