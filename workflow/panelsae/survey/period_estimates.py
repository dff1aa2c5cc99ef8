"""One period's direct estimates for all areas and provinces."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from panelsae.arrays import Floats, Indices
from panelsae.artifacts.survey import DesignCount
from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from panelsae.errors import InputError, Problem, listing
from panelsae.survey.calibration import Calibration, calibrate
from panelsae.survey.domains import estimate_domains
from panelsae.survey.persons import Respondents, select_respondents
from panelsae.survey.totals import known_totals
from panelsae.survey.variance import ClusterKind, Design, Deviations, find_design

# A standard error below this part of its estimate is rounding error.
_ROUNDING = 1e-7


@dataclass(frozen=True)
class PeriodEstimates:
    """`table` has a row for every area and then every province, as `deviations` has columns."""

    table: pd.DataFrame
    deviations: Deviations
    count: DesignCount
    clusters: ClusterKind
    has_strata: bool
    has_panels: bool
    negative_weights: int


class PeriodEstimator:
    """`areas` has the columns area and province; `totals` is as `read_totals` gives it."""

    def __init__(
        self,
        areas: pd.DataFrame,
        measure: Measure,
        design: DesignSettings,
        direct: DirectSettings,
        totals: pd.DataFrame | None,
    ) -> None:
        areas = areas.sort_values("area")
        self._areas = pd.Index(areas["area"])
        self._province_of, self._provinces = pd.factorize(areas["province"], sort=True)
        self._measure, self._design, self._direct, self._totals = measure, design, direct, totals

    def estimate(self, persons: pd.DataFrame, period: str) -> PeriodEstimates | None:
        """Nothing where no person has a usable answer."""
        respondents = select_respondents(persons, self._measure, period)
        if not respondents.used.any():
            return None
        area = self._area_numbers(persons, period)
        province = self._province_of[area]
        design = self._find_design(persons, area, period)
        calibration = self._calibrate(persons, province, respondents, period)
        by_area, by_province = self._known_denominators(area, respondents, period)
        levels = [
            estimate_domains(respondents, design, domain, len(codes), calibration, known)
            for domain, codes, known in (
                (area, self._areas, by_area),
                (province, self._provinces, by_province),
            )
        ]
        table = pd.concat([each.table for each in levels], keys=["area", "province"])
        table = table.droplevel(1).reset_index(names="level")
        table = table.assign(code=[*self._areas, *self._provinces], period=period)
        _require_positive_denominators(table, period)
        if self._measure.kind == "rate":
            table["dominance"] = np.nan
        of_direct, of_total = (
            Deviations(design, sparse.csr_array(sparse.hstack(parts)), self._design.single_psu)
            for parts in ([each.of_direct for each in levels], [each.of_total for each in levels])
        )
        table["variance"] = _honest(of_direct.variance(), table, "direct").where(table["psus"] > 1)
        table["total_variance"] = _honest(of_total.variance(), table, "total")
        sizes = design.stratum_sizes
        return PeriodEstimates(
            table.drop(columns="unanimous"),
            of_direct,
            DesignCount(
                period=period, strata=len(sizes), psus=sum(sizes), single_psu_strata=sum(sizes == 1)
            ),
            design.clusters,
            has_strata="stratum" in persons,
            has_panels="panel" in persons,
            negative_weights=int((calibration.weight < 0).sum()) if calibration else 0,
        )

    def _area_numbers(self, persons: pd.DataFrame, period: str) -> Indices:
        code, found = pd.factorize(persons["area"])
        numbers = self._areas.get_indexer(found)
        if (numbers < 0).any():
            cause = f"the table of areas lacks {listing(sorted(found[numbers < 0]))}."
            raise InputError(Problem(f"{period}, variable area", cause, "Add these areas to it."))
        return np.asarray(numbers[code])

    def _find_design(self, persons: pd.DataFrame, area: Indices, period: str) -> Design:
        stand_ins = {"area": area, "province": self._province_of[area], "none": 0 * area}
        strata = persons["stratum"] if "stratum" in persons else stand_ins[self._design.strata]
        design = find_design(persons, np.asarray(strata))
        lone = design.stratum_sizes == 1
        if self._design.single_psu == "fail" and lone.any():
            places = self._areas[np.unique(area[lone[design.stratum[design.psu]]])]
            cause = f"{lone.sum()} strata have a single PSU, in the areas {listing(places)}."
            remedy = "Merge those strata, or set `design.single_psu` to adjust or certainty."
            raise InputError(Problem(f"the design of {period}", cause, remedy))
        return design

    def _calibrate(
        self, persons: pd.DataFrame, province: Indices, respondents: Respondents, period: str
    ) -> Calibration | None:
        if self._direct.estimator != "greg" or self._totals is None:
            return None
        level = self._totals.columns[0]
        if level == "province":
            persons = persons.assign(province=self._provinces[province])
        known = known_totals(self._totals, set(persons[level].unique()), period)
        return calibrate(persons, respondents.weight, known, self._direct.constants, period)

    def _known_denominators(
        self, area: Indices, respondents: Respondents, period: str
    ) -> tuple[Floats, Floats] | tuple[None, None]:
        """For areas and for provinces. A province covers its sampled areas, as its total does."""
        if self._direct.estimator != "horvitz_thompson":
            return None, None
        known = np.bincount(area, respondents.weight * respondents.used, len(self._areas)).astype(
            float
        )
        if self._totals is not None:
            given = known_totals(self._totals, set(self._areas[known > 0]), period)
            known = given["denominator"].reindex(self._areas, fill_value=0).to_numpy(float)
        return known, np.bincount(self._province_of, known).astype(float)


def _honest(variance: Floats, table: pd.DataFrame, estimate: str) -> "pd.Series[float]":
    """Zero stands only where all gave one answer; else it says that the design shows no error."""
    vanishes = variance <= (_ROUNDING * table[estimate]) ** 2
    zero = np.where(table["unanimous"] & (table["psus"] > 1), 0, np.nan)
    return pd.Series(np.where(vanishes, zero, variance))


def _require_positive_denominators(table: pd.DataFrame, period: str) -> None:
    broken = table[(table["n"] > 0) & ~(table["denominator"] > 0)]
    if len(broken):
        cause = f"the denominator is not positive for {listing(broken['code'])}."
        remedy = "Check the totals, or calibrate on fewer variables."
        raise InputError(Problem(f"direct.totals, {period}", cause, remedy))
