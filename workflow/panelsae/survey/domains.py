"""One period's estimates for a set of domains, with their Taylor linearisation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from panelsae.arrays import Flags, Floats, Indices, divide
from panelsae.grouping import Runs, has_repeats
from panelsae.survey.calibration import Calibration, part_totals
from panelsae.survey.persons import Respondents
from panelsae.survey.variance import Design, PartTotals, grouped

# Which domain holds each cell, and the number of domains.
Partition = tuple[Indices, int]


@dataclass(frozen=True)
class Domains:
    """Persons are added up once, by `cell`, and each domain's figures come from its cells'.

    Domains are numbered through all the `partitions` in turn, such as areas and then provinces.
    """

    cell: Indices
    partitions: Sequence[Partition]

    @cached_property
    def holders(self) -> Indices:
        """Cells by partitions: the number of the domain that holds each."""
        holders, counts = zip(*self.partitions, strict=True)
        return np.asarray(np.column_stack(holders) + np.cumsum([0, *counts[:-1]]))

    @cached_property
    def holds(self) -> sparse.csr_array:
        """Cells by domains."""
        cells, width = self.holders.shape
        entries = np.ones(cells * width), self.holders.ravel(), np.arange(cells + 1) * width
        return sparse.csr_array(entries, (cells, sum(count for _, count in self.partitions)))

    @property
    def cells(self) -> int:
        return len(self.partitions[0][0])

    def by_partition(self) -> Iterator["Domains"]:
        """Each alone, with its domains as the cells."""
        for holder, count in self.partitions:
            yield Domains(holder[self.cell], [(np.arange(count), count)])

    def add_up(self, of_cells: Floats | Indices) -> Floats:
        sums = [np.bincount(holder, of_cells, count) for holder, count in self.partitions]
        return np.concatenate(sums, dtype=float)

    def part_totals(
        self, values: Floats, weight: Floats, design: Design, calibration: Calibration | None
    ) -> PartTotals:
        return part_totals(values, weight, self.cell, self.cells, design, calibration) @ self.holds


@dataclass(frozen=True)
class DomainEstimates:
    """`columns` have an entry for each domain. The others are the design's parts in its errors.

    Its `magnitude` is the total without signs, which sets the size of rounding errors.
    `of_weights` is of the respondents' sum of weights.
    """

    columns: dict[str, NDArray[Any]]
    of_direct: PartTotals
    of_total: PartTotals
    of_weights: PartTotals

    @classmethod
    def side_by_side(cls, parts: Sequence[Self]) -> Self:
        return cls(
            {
                name: np.concatenate([each.columns[name] for each in parts])
                for name in parts[0].columns
            },
            PartTotals.side_by_side([each.of_direct for each in parts]),
            PartTotals.side_by_side([each.of_total for each in parts]),
            PartTotals.side_by_side([each.of_weights for each in parts]),
        )


def estimate_domains(
    respondents: Respondents,
    design: Design,
    domains: Domains,
    calibration: Calibration | None,
    known_denominator: Floats | None,
    *,
    with_dominance: bool,
) -> DomainEstimates:
    """The ratio of two totals, or one total over `known_denominator`. Rates are fractions."""
    rows, weight = respondents.rows, calibration.weight if calibration else respondents.weight
    cell, y, given = domains.cell[rows], respondents.y[rows], respondents.weight[rows]
    final = weight[rows]
    amounts = np.abs(final * y)

    def sums(values: Floats | None) -> Floats:
        return domains.add_up(np.bincount(cell, values, domains.cells))

    n, total, magnitude = sums(None).astype(np.int64), sums(final * y), sums(amounts)
    denominator = sums(final) if known_denominator is None else known_denominator
    divisor = np.where((n > 0) & (denominator > 0), denominator, np.inf)
    direct, household = total / divisor, respondents.household[rows]
    largest: Floats = np.full(len(n), np.nan)
    if with_dominance:
        largest = _by_cluster(amounts, household, cell, domains).max(axis=0).toarray()
    columns = {
        "n": n,
        "households": _count_clusters(household, cell, domains),
        "dominance": divide(largest, magnitude),
        "size": np.clip(sums(given) ** 2 / np.where(n > 0, sums(given**2), np.nan), 1, n),
        "denominator": denominator,
        "direct": direct,
        "total": total,
        "magnitude": magnitude,
        "psus": _count_clusters(design.psu[rows], cell, domains),
        "unanimous": _are_unanimous(y, cell, domains),
    }
    of_total, of_weights = (
        domains.part_totals(values, weight, design, calibration)
        for values in (respondents.y, respondents.used.astype(float))
    )
    residual = of_total - of_weights.times(direct) if known_denominator is None else of_total
    of_direct = residual.times(1 / divisor)
    if design.replicates and known_denominator is None:
        own = 1 + of_weights.dense() / divisor
        singly = np.zeros(len(n))
        for holder in domains.holders.T:
            singly += np.bincount(holder[cell], (final * (y - direct[holder][cell])) ** 2, len(n))
        shifts = design.replicates.ratio_shifts(of_direct.dense(), own, singly / divisor**2)
        of_direct = PartTotals(sparse.csr_array(shifts))
    return DomainEstimates(columns, of_direct, of_total, of_weights)


def _by_cluster(values: Floats, key: Indices, cell: Indices, domains: Domains) -> sparse.csr_array:
    """The sums of `values`, as clusters by domains."""
    runs = Runs(key)
    numbers, distinct = pd.factorize(key[runs.starts])
    shape = (len(distinct), domains.cells)
    return sparse.csr_array(grouped(values, runs.spread(numbers), cell, shape) @ domains.holds)


def _count_clusters(key: Indices, cell: Indices, domains: Domains) -> Indices:
    starts = Runs(key, cell).starts
    key, cell = key[starts], cell[starts]
    if not has_repeats(np.sort(key)):  # each lies in one cell, so the cells' counts add up
        return domains.add_up(np.bincount(cell, minlength=domains.cells)).astype(np.int64)
    present = _by_cluster(np.ones(len(key)), key, cell, domains)
    return np.bincount(present.indices, minlength=present.shape[1])


def _are_unanimous(y: Floats, cell: Indices, domains: Domains) -> Flags:
    def extreme(choose: np.ufunc, start: float) -> Floats:
        of_cells, of_domains = (np.full(count, start) for count in domains.holds.shape)
        choose.at(of_cells, cell, y)
        choose.at(of_domains, domains.holders.ravel(), of_cells.repeat(len(domains.partitions)))
        return of_domains

    return np.asarray(extreme(np.minimum, np.inf) == extreme(np.maximum, -np.inf))
