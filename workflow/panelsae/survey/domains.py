"""One period's estimates for a set of domains, with their Taylor linearisation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from panelsae.arrays import Floats, Indices, divide
from panelsae.survey.calibration import Calibration, part_totals
from panelsae.survey.persons import Respondents
from panelsae.survey.variance import Design, PartTotals, grouped


@dataclass(frozen=True)
class DomainEstimates:
    """`table` has a row for each domain. The others are the design's parts in its error.

    Its `magnitude` is the total without signs, which sets the size of rounding errors.
    """

    table: pd.DataFrame
    of_direct: PartTotals
    of_total: PartTotals


def estimate_domains(
    respondents: Respondents,
    design: Design,
    domain: Indices,
    count: int,
    calibration: Calibration | None,
    known_denominator: Floats | None,
) -> DomainEstimates:
    """The ratio of two totals, or one total over `known_denominator`. Rates are fractions."""
    used, y = respondents.used, respondents.y
    weight = calibration.weight if calibration else respondents.weight
    shape = (len(design.keys), count)

    def sums(values: Floats) -> Floats:
        return np.bincount(domain[used], values[used], count).astype(float)

    def psu_totals(values: Floats) -> PartTotals:
        return part_totals(np.where(used, values, 0), weight, domain, count, design, calibration)

    n, total = np.bincount(domain[used], minlength=count), sums(weight * y)
    denominator = sums(weight) if known_denominator is None else known_denominator
    divisor = np.where((n > 0) & (denominator > 0), denominator, np.inf)
    direct, of_total = total / divisor, psu_totals(y)
    residual = psu_totals(y - direct[domain]) if known_denominator is None else of_total
    squares = np.where(n > 0, sums(respondents.weight**2), np.nan)
    answers = pd.Series(y[used]).groupby(domain[used])
    households = (respondents.household[used], domain[used], (len(used), count))
    amounts = grouped(np.abs(weight * y)[used], *households)
    table = pd.DataFrame(
        {
            "n": n,
            "households": grouped(np.ones(used.sum()), *households).count_nonzero(0),
            "dominance": divide(amounts.max(axis=0).toarray(), amounts.sum(axis=0)),
            "size": np.clip(sums(respondents.weight) ** 2 / squares, 1, n),
            "denominator": denominator,
            "direct": direct,
            "total": total,
            "magnitude": amounts.sum(axis=0),
            "psus": grouped(
                np.ones(used.sum()), design.psu[used], domain[used], shape
            ).count_nonzero(0),
            "unanimous": (answers.min() == answers.max()).reindex(range(count), fill_value=False),
        }
    )
    of_direct = residual.times(1 / divisor)
    if design.replicates and known_denominator is None:
        own = 1 + psu_totals(np.ones(len(y))).dense() / divisor
        singly = sums((weight * (y - direct[domain])) ** 2) / divisor**2
        shifts = design.replicates.ratio_shifts(of_direct.dense(), own, singly)
        of_direct = PartTotals(sparse.csr_array(shifts))
    return DomainEstimates(table, of_direct, of_total)
