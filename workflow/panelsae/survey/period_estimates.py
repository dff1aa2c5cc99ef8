"""One period's direct estimates for all areas, all provinces and the total."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.arrays import Floats, Indices, divide
from panelsae.artifacts.cleaning import EMPTIED, KEYS, persons_in, replicates_in
from panelsae.artifacts.survey import DesignCount
from panelsae.cells import positions
from panelsae.config.survey import NOT_ADDITIVE, DesignSettings, DirectSettings, Measure
from panelsae.errors import InputError, Problem, listing
from panelsae.intervals import is_noise
from panelsae.reading.strangers import are_area_codes
from panelsae.survey.calibration import Calibration, calibrate
from panelsae.survey.coordination import replicate_pattern
from panelsae.survey.denominator_errors import DenominatorErrors, denominator_errors
from panelsae.survey.domains import DomainEstimates, estimate_domains
from panelsae.survey.fractions import sampling_fractions
from panelsae.survey.income_checks import Doubt, income_doubts
from panelsae.survey.inequality import estimate_inequality
from panelsae.survey.persons import Respondents, select_respondents
from panelsae.survey.replicates import Replicates
from panelsae.survey.totals import known_totals
from panelsae.survey.variance import ClusterKind, Design, Deviations, PartTotals, find_design
from panelsae.totals import WHOLE


@dataclass(frozen=True)
class PeriodEstimates:
    """`table` has a row for every area, province and the total, as `deviations` has columns.

    `household_psus` has the key of each household's cluster, by the household's key.
    `replicate_pattern` tells whether two periods' replicate weights are coordinated.
    `denominator_errors` is None where the denominators are known, and for groups.
    """

    table: pd.DataFrame
    deviations: Deviations
    count: DesignCount
    clusters: ClusterKind
    has_strata: bool
    has_panels: bool
    negative_weights: int
    household_psus: "pd.Series[int]"
    replicate_pattern: pd.DataFrame | None = None
    denominator_errors: DenominatorErrors | None = None
    doubts: frozenset[Doubt] = frozenset()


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
        # Each level's codes, and which of them holds each area.
        self._levels = {
            "area": (self._areas, np.arange(len(areas))),
            "province": (self._provinces, self._province_of),
            "whole": (pd.Index([WHOLE]), np.zeros(len(areas), np.intp)),
        }
        self._measure, self._design, self._direct, self._totals = measure, design, direct, totals

    def estimate(
        self, records: pd.DataFrame, period: str, groups: tuple[Indices, int] | None = None
    ) -> PeriodEstimates | None:
        """Nothing where no person has a usable answer.

        With `groups`, each person's group and their number, every place has a row for each group.
        """
        group, width = groups or (0, 1)
        persons = persons_in(records)
        respondents = select_respondents(
            persons, self._measure, period, self._design.negative_weights
        )
        if not respondents.used.any():
            return None
        area = self._area_numbers(persons, period)
        design = self._find_design(records, persons, period)
        calibration = self._calibrate(persons, self._province_of[area], respondents, period)
        known = self._known_denominators(area, respondents, period)
        levels = [
            self._estimate_domains(
                respondents,
                design,
                holder[area] * width + group,
                len(codes) * width,
                calibration,
                None if known is None else np.bincount(holder, known).astype(float),
            )
            for codes, holder in self._levels.values()
        ]
        table = pd.concat([each.table for each in levels], keys=list(self._levels))
        table = table.droplevel(1).reset_index(names="level")
        codes = [code for codes, _ in self._levels.values() for code in codes.repeat(width)]
        table = table.assign(code=codes, period=period)
        self._require_positive_denominators(table, period)
        if self._measure.counts_persons:
            table["dominance"] = np.nan
        of_direct, of_total = (
            Deviations(design, PartTotals.side_by_side(parts), self._design.single_psu)
            for parts in ([each.of_direct for each in levels], [each.of_total for each in levels])
        )
        magnitude = table.pop("magnitude").to_numpy()
        of_mean = divide(magnitude, table["denominator"].to_numpy(), otherwise=0.0)
        table["variance"] = _honest(of_direct.variance(), table, of_mean).where(table["psus"] > 1)
        table["total_variance"] = _honest(of_total.variance(), table, magnitude)
        of_denominators = None
        if known is None and groups is None:
            domains = [(holder[area], len(codes)) for codes, holder in self._levels.values()]
            of_denominators = denominator_errors(
                respondents, design, domains, calibration, self._design.single_psu
            )
        sizes = design.stratum_sizes
        weight = calibration.weight if calibration else respondents.weight
        return PeriodEstimates(
            table.drop(columns="unanimous"),
            of_direct,
            DesignCount(
                period=period,
                strata=len(sizes),
                psus=sum(sizes),
                single_psu_strata=sum(design.lone),
                replicates=len(design.replicates.factors) if design.replicates else 0,
            ),
            design.clusters,
            has_strata="stratum" in persons,
            has_panels="panel" in persons,
            negative_weights=int((weight < 0).sum()),
            household_psus=_household_psus(persons, design),
            replicate_pattern=replicate_pattern(persons, design.replicates)
            if design.replicates
            else None,
            denominator_errors=of_denominators,
            doubts=income_doubts(persons, respondents, self._measure),
        )

    def _estimate_domains(
        self,
        respondents: Respondents,
        design: Design,
        domain: Indices,
        count: int,
        calibration: Calibration | None,
        known: Floats | None,
    ) -> DomainEstimates:
        def mean_of(y: Floats) -> DomainEstimates:
            answers = replace(respondents, y=y)
            return estimate_domains(answers, design, domain, count, calibration, known)

        def variance_of(means: DomainEstimates) -> Floats:
            return Deviations(design, means.of_direct, self._design.single_psu).variance()

        if self._measure.kind not in NOT_ADDITIVE:
            return mean_of(respondents.y)
        weight = calibration.weight if calibration else respondents.weight
        return estimate_inequality(self._measure, respondents, weight, domain, mean_of, variance_of)

    def _area_numbers(self, persons: pd.DataFrame, period: str) -> Indices:
        numbers = positions(self._areas, persons["area"])
        if (numbers < 0).any():
            codes, is_known = persons["area"], pd.Series(numbers >= 0, persons.index)
            lacking = sorted(codes[~is_known].unique())
            named = listing(lacking) if are_area_codes(codes, is_known) else "some of its codes"
            cause = f"the table of areas lacks {named}."
            raise InputError(Problem(f"{period}, variable area", cause, "Add these areas to it."))
        return numbers

    def _find_design(self, records: pd.DataFrame, persons: pd.DataFrame, period: str) -> Design:
        strata = self._strata(records)
        is_person = ~np.asarray(records.get(EMPTIED, np.zeros(len(records), bool)))
        # A stratum without a person adds nothing to any variance, and is no fault if it is lone.
        inside = np.isin(strata, strata[is_person])
        design = find_design(records.filter(KEYS)[inside], strata[inside], is_person[inside])
        if found := replicates_in(records):
            factors, given = found
            rows, scales = np.flatnonzero(is_person), np.array(given.scales)
            return replace(design, replicates=Replicates(factors, rows, scales, given.about_mean))
        if "fpc" in persons:
            design = replace(design, fraction=sampling_fractions(persons, design, period))
        if self._design.single_psu == "fail" and (lone := design.lone).any():
            places = sorted(persons["area"][lone[design.stratum[design.psu]]].unique())
            cause = f"{lone.sum()} strata have a single PSU, in the areas {listing(places)}."
            remedy = "Merge those strata, or set `design.single_psu` to adjust or certainty."
            raise InputError(Problem(f"the design of {period}", cause, remedy))
        return design

    def _strata(self, records: pd.DataFrame) -> Indices:
        if "stratum" in records:
            return records["stratum"].to_numpy()
        area = positions(self._areas, records["area"])
        province = np.where(area < 0, -1, self._province_of[area])
        return {"area": area, "province": province, "none": 0 * area}[self._design.strata]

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
    ) -> Floats | None:
        """By area, and 0 for the unsampled: a province covers its sampled areas."""
        if self._direct.estimator != "horvitz_thompson":
            return None
        used = respondents.used
        if self._totals is None:
            return np.bincount(area[used], respondents.weight[used], len(self._areas)).astype(float)
        given = known_totals(self._totals, set(self._areas[np.unique(area[used])]), period)
        return given["denominator"].reindex(self._areas, fill_value=0).to_numpy(float)

    def _require_positive_denominators(self, table: pd.DataFrame, period: str) -> None:
        broken = table[(table["n"] > 0) & ~(table["denominator"] > 0)]
        if broken.empty:
            return
        cause = f"the denominator is not positive for {listing(broken['code'])}."
        if self._totals is None:
            remedy = "Negative weights outweigh the others there. Calibrate within bounds."
            raise InputError(Problem(f"{period}, variable {self._measure.weight}", cause, remedy))
        remedy = "Check the totals, or calibrate on fewer variables."
        raise InputError(Problem(f"direct.totals, {period}", cause, remedy))


def _household_psus(persons: pd.DataFrame, design: Design) -> "pd.Series[int]":
    """Without households, a PSU stands for its own."""
    psus = design.keys[design.psu]
    households = persons["household"].to_numpy() if "household" in persons else psus
    distinct, first = np.unique(households, return_index=True)
    return pd.Series(psus[first], distinct)


def _honest(variance: Floats, table: pd.DataFrame, size: Floats) -> "pd.Series[float]":
    """Zero stands only where all gave one answer; else it says that the design shows no error."""
    zero = np.where(table["unanimous"] & (table["psus"] > 1), 0, np.nan)
    return pd.Series(np.where(is_noise(variance, size), zero, variance))
