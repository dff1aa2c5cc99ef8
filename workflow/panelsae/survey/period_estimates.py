"""One period's direct estimates for all areas, all provinces and the total."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, Indices, divide
from panelsae.artifacts.cleaning import EMPTIED, KEYS, persons_in, replicates_in
from panelsae.artifacts.survey import DesignCount
from panelsae.cells import positions
from panelsae.config.survey import NOT_ADDITIVE, DesignSettings, DirectSettings, Measure
from panelsae.errors import InputError, Problem, listing
from panelsae.grouping import Grouping, Runs
from panelsae.intervals import is_noise
from panelsae.reading.strangers import are_area_codes
from panelsae.survey.calibration import Calibration, calibrate
from panelsae.survey.coordination import replicate_pattern
from panelsae.survey.denominator_errors import DenominatorErrors, denominator_errors
from panelsae.survey.domains import DomainEstimates, Domains, Partition, estimate_domains
from panelsae.survey.fractions import sampling_fractions
from panelsae.survey.income_checks import Doubt, income_doubts
from panelsae.survey.inequality import estimate_inequality
from panelsae.survey.persons import Respondents, select_respondents
from panelsae.survey.replicates import Replicates
from panelsae.survey.totals import known_totals
from panelsae.survey.variance import ClusterKind, Design, Deviations, find_design
from panelsae.totals import WHOLE


@dataclass(frozen=True)
class PeriodEstimates:
    """`table` has a row for every area, province and the total, as `deviations` has columns.

    `household_psus` has the key of each household's cluster, by the household's key.
    `replicate_pattern` tells whether two periods' replicate weights are coordinated.
    `denominator_errors` is None where the denominators are known.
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
        levels = {"area": self._areas, "province": self._provinces, "whole": [WHOLE]}
        self._places = pd.DataFrame(
            [(level, code) for level, codes in levels.items() for code in codes],
            columns=["level", "code"],
        )
        self._levels: list[Partition] = [
            (np.arange(len(areas)), len(areas)),
            (self._province_of, len(self._provinces)),
            (np.zeros(len(areas), np.intp), 1),
        ]
        self._measure, self._design, self._direct, self._totals = measure, design, direct, totals

    def estimate(self, records: pd.DataFrame, period: str) -> PeriodEstimates | None:
        """Nothing where no person has a usable answer."""
        persons = persons_in(records)
        respondents = select_respondents(
            persons, self._measure, period, self._design.negative_weights
        )
        if not respondents.used.any():
            return None
        area, design, calibration = self._sample(records, persons, respondents, period)
        domains, rule = Domains(area, self._levels), self._design.single_psu
        by_area = self._known_denominators(area, respondents, period)
        known = None if by_area is None else domains.add_up(by_area)
        estimates = self._estimate_domains(respondents, design, domains, calibration, known)
        of_direct = Deviations(design, estimates.of_direct, rule)
        of_total = Deviations(design, estimates.of_total, rule).variance()
        table = self._table(self._places, estimates, of_direct, period)
        table["total_variance"] = _honest(of_total, estimates, estimates.columns["magnitude"])
        of_denominators = None
        if known is None:
            of_denominators = denominator_errors(
                respondents, design, domains, estimates, calibration, rule
            )
        sizes = design.stratum_sizes
        weight = calibration.weight if calibration else respondents.weight
        return PeriodEstimates(
            table,
            of_direct,
            DesignCount(
                period=period,
                strata=len(sizes),
                psus=sizes.sum(),
                single_psu_strata=design.lone.sum(),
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

    def estimate_groups(
        self,
        records: pd.DataFrame,
        respondents: Respondents,
        period: str,
        cell: Indices,
        breakdowns: Sequence[Partition],
    ) -> pd.DataFrame:
        """A row for each breakdown, place and group in turn, from each person's `cell`.

        `group` numbers the groups through all the breakdowns.
        """
        area, design, calibration = self._sample(records, persons_in(records), respondents, period)
        partitions = [
            (np.add.outer(place * width, group).ravel(), count * width)
            for group, width in breakdowns
            for place, count in self._levels
        ]
        domains = Domains(area * len(breakdowns[0][0]) + cell, partitions)
        estimates = self._estimate_domains(respondents, design, domains, calibration, None)
        ends = np.cumsum([0, *(width for _, width in breakdowns)])
        rows = [np.mgrid[: len(self._places), a:b].reshape(2, -1) for a, b in pairwise(ends)]
        place, group = np.hstack(rows)
        of_direct = Deviations(design, estimates.of_direct, self._design.single_psu)
        return self._table(self._places.take(place), estimates, of_direct, period, group=group)

    def _sample(
        self, records: pd.DataFrame, persons: pd.DataFrame, respondents: Respondents, period: str
    ) -> tuple[Indices, Design, Calibration | None]:
        runs = Runs(records["area"].array)
        area = runs.spread(positions(self._areas, records["area"].iloc[runs.starts]))
        is_person = ~np.asarray(records.get(EMPTIED, np.zeros(len(records), bool)))
        strata, area = self._strata(records, area), area[is_person]
        _require_known_areas(persons, area >= 0, period)
        design = self._find_design(records, persons, is_person, strata, period)
        return area, design, self._calibrate(persons, area, respondents, period)

    def _estimate_domains(
        self,
        respondents: Respondents,
        design: Design,
        domains: Domains,
        calibration: Calibration | None,
        known: Floats | None,
    ) -> DomainEstimates:
        def mean_of(domains: Domains, y: Floats) -> DomainEstimates:
            answers, are_amounts = replace(respondents, y=y), not self._measure.counts_persons
            return estimate_domains(
                answers, design, domains, calibration, known, with_dominance=are_amounts
            )

        def variance_of(means: DomainEstimates) -> Floats:
            return Deviations(design, means.of_direct, self._design.single_psu).variance()

        if self._measure.kind not in NOT_ADDITIVE:
            return mean_of(domains, respondents.y)
        weight = calibration.weight if calibration else respondents.weight
        levels = [
            estimate_inequality(
                self._measure, respondents, weight, each.cell, partial(mean_of, each), variance_of
            )
            for each in domains.by_partition()
        ]
        return DomainEstimates.side_by_side(levels)

    def _table(
        self,
        places: pd.DataFrame,
        estimates: DomainEstimates,
        of_direct: Deviations,
        period: str,
        **more: Indices,
    ) -> pd.DataFrame:
        columns: dict[str, Any] = estimates.columns | more
        if (broken := (columns["n"] > 0) & ~(columns["denominator"] > 0)).any():
            raise InputError(self._not_positive(places["code"][broken], period))
        del columns["unanimous"]
        size = divide(columns.pop("magnitude"), columns["denominator"], otherwise=0.0)
        variance = _honest(of_direct.variance(), estimates, size)
        columns["variance"] = np.where(columns["psus"] > 1, variance, np.nan)
        keys = {key: places[key].array for key in ("level", "code")}
        return pd.DataFrame({**keys, "period": period, **columns})

    def _find_design(
        self,
        records: pd.DataFrame,
        persons: pd.DataFrame,
        is_person: Flags,
        strata: Indices,
        period: str,
    ) -> Design:
        if is_person.all():
            design = find_design(records, strata, is_person)
        else:
            # A stratum without a person adds nothing to any variance, and is no fault if lone.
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

    def _strata(self, records: pd.DataFrame, area: Indices) -> Indices:
        if "stratum" in records:
            return records["stratum"].to_numpy()
        if self._design.strata == "province":
            return np.where(area < 0, -1, self._province_of[area])
        return area if self._design.strata == "area" else np.zeros_like(area)

    def _calibrate(
        self, persons: pd.DataFrame, area: Indices, respondents: Respondents, period: str
    ) -> Calibration | None:
        if self._direct.estimator != "greg" or self._totals is None:
            return None
        level = self._totals.columns[0]
        if level == "province":
            persons = persons.assign(province=self._provinces[self._province_of[area]])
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

    def _not_positive(self, codes: "pd.Series[str]", period: str) -> Problem:
        cause = f"the denominator is not positive for {listing(codes.unique())}."
        if self._totals is None:
            remedy = "Negative weights outweigh the others there. Calibrate within bounds."
            return Problem(f"{period}, variable {self._measure.weight}", cause, remedy)
        remedy = "Check the totals, or calibrate on fewer variables."
        return Problem(f"direct.totals, {period}", cause, remedy)


def _require_known_areas(persons: pd.DataFrame, found: Flags, period: str) -> None:
    if not found.all():
        codes, is_known = persons["area"], pd.Series(found, persons.index)
        lacking = sorted(codes[~is_known].unique())
        named = listing(lacking) if are_area_codes(codes, is_known) else "some of its codes"
        cause = f"the table of areas lacks {named}."
        raise InputError(Problem(f"{period}, variable area", cause, "Add these areas to it."))


def _household_psus(persons: pd.DataFrame, design: Design) -> "pd.Series[int]":
    """Without households, a PSU stands for its own."""
    if "household" not in persons:
        psus = design.keys[np.bincount(design.psu, minlength=len(design.keys)) > 0]
        return pd.Series(psus, psus)
    households = persons["household"].to_numpy()
    first = Grouping(households).first
    return pd.Series(design.keys[design.psu[first]], households[first])


def _honest(variance: Floats, estimates: DomainEstimates, size: Floats) -> Floats:
    """Zero stands only where all gave one answer; else it says that the design shows no error."""
    zero = np.where(estimates.columns["unanimous"] & (estimates.columns["psus"] > 1), 0, np.nan)
    return np.where(is_noise(variance, size), zero, variance)
