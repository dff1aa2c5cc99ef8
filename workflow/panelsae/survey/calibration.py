"""The generalised regression estimator, as linear calibration (Deville and Särndal, 1992)."""

import numpy as np
import pandas as pd
from scipy import sparse

from panelsae.arrays import Floats, Indices
from panelsae.errors import InputError, Problem, listing, raise_problems
from panelsae.survey.checks import variable_problems
from panelsae.survey.variance import Design, PartTotals, grouped

_POPULATION = "population"
_RANK_TOLERANCE = 1e-11


class Calibration:
    """Weights w (1 + x'λ / c) that reproduce known totals of x in each area or province."""

    def __init__(
        self, weight: Floats, x: Floats, constants: Floats, group: Indices, known: Floats
    ) -> None:
        """`x` is persons by variables, and `known` is groups by variables."""
        # Scaled, so that telling collinear variables does not depend on their units.
        scale = np.abs(x).max(axis=0)
        scale[scale == 0] = 1
        x, known = x / scale, known / scale
        self._x, self._group, self._groups = x, group, len(known)
        self._fitting_weight = weight / constants
        moments = np.stack([self._sums(self._fitting_weight * column) for column in x.T], axis=1)
        inverses = np.linalg.pinv(moments, rtol=_RANK_TOLERANCE, hermitian=True)
        multipliers = np.einsum("gij,gj->gi", inverses, known - self._sums(weight))
        self.weight: Floats = weight + self._fitting_weight * (x * multipliers[group]).sum(axis=1)
        self._inverse = sparse.csr_array(sparse.block_diag(list(inverses)))
        missed = np.abs(self._sums(self.weight) - known).max(axis=1)
        self.unreached = missed > 1e-6 * np.abs(known).max(axis=1)

    def residual_totals(
        self, values: Floats, domain: Indices, domains: int, design: Design
    ) -> PartTotals:
        """The weighted totals of `values`, less what x predicts of them."""
        width, person = self._inverse.shape[0], np.arange(len(values)).repeat(self._x.shape[1])
        products, column = self._spread(self._fitting_weight * values)
        cross = grouped(products, domain[person], column, (domains, width))
        by_part = design.totals(*self._spread(self.weight), width, person)
        own = design.totals(self.weight * values, domain, domains)
        return PartTotals(own, by_part, sparse.csr_array(self._inverse @ cross.T))

    def _sums(self, weight: Floats) -> Floats:
        return np.column_stack(
            [np.bincount(self._group, weight * column, self._groups) for column in self._x.T]
        )

    def _spread(self, weight: Floats) -> tuple[Floats, Indices]:
        """Each person's weighted x, and their columns, each group having its own."""
        width = self._x.shape[1]
        column = self._group[:, None] * width + np.arange(width)
        return (weight[:, None] * self._x).ravel(), column.ravel()


def part_totals(
    values: Floats,
    weight: Floats,
    domain: Indices,
    domains: int,
    design: Design,
    calibration: Calibration | None,
) -> PartTotals:
    """The design's parts in the domains' weighted totals. A calibration has its own weights."""
    if calibration:
        return calibration.residual_totals(values, domain, domains, design)
    return PartTotals(design.totals(weight * values, domain, domains))


def calibrate(
    persons: pd.DataFrame, weight: Floats, known: pd.DataFrame, constants: str | None, period: str
) -> Calibration:
    """`known` is indexed by area or by province, as is a column of `persons` of that name."""
    level = str(known.index.name)
    group = known.index.get_indexer(pd.Index(persons[level]))
    names = {str(name).casefold(): str(name) for name in persons}
    x = [
        np.ones(len(persons))
        if name.casefold() == _POPULATION
        else _values(persons, names.get(name.casefold(), name), "`direct.totals`", weight, period)
        for name in known.columns
    ]
    c = _values(persons, constants, "`direct.constants`", weight, period) if constants else 1.0
    if broken := np.sum((weight != 0) & (c <= 0)):
        cause = f"is not positive for {broken} persons."
        remedy = "The constants are relative variances: define a positive variable."
        raise InputError(Problem(f"{period}, variable {constants}", cause, remedy))
    calibration = Calibration(
        weight, np.column_stack(x), np.where(weight != 0, c, 1), group, known.to_numpy(float)
    )
    if calibration.unreached.any():
        codes = listing(known.index[calibration.unreached])
        cause = (
            f"no weights reproduce the totals of {level} {codes}: "
            "the sample lacks one of the categories, or the totals contradict each other."
        )
        remedy = "Merge categories, name fewer `direct.variables`, or give totals by province."
        raise InputError(Problem(f"direct.totals, {period}", cause, remedy))
    return calibration


def _values(persons: pd.DataFrame, name: str, role: str, weight: Floats, period: str) -> Floats:
    raise_problems(variable_problems(name, role, list(persons.columns), f"the layout of {period}"))
    values = np.where(weight != 0, persons[name].to_numpy(float), 0)
    if missing := np.isnan(values).sum():
        cause = f"is missing for {missing} persons, and GREG needs it for everyone."
        remedy = "Fill in the values, or calibrate on other variables."
        raise InputError(Problem(f"{period}, variable {name}", cause, remedy))
    return values
