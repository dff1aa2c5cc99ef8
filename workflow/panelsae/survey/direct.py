"""Design-based estimates for areas, provinces and the total, with covariances over time."""

from itertools import combinations

import numpy as np
import pandas as pd

from panelsae.artifacts.survey import (
    COVARIANCE,
    COVARIANCE_PROVINCES,
    COVARIANCE_TOTAL,
    DENOMINATOR_COVARIANCE,
    DIRECT,
    DIRECT_PROVINCES,
    DIRECT_TOTAL,
    DirectEstimates,
    DirectReport,
)
from panelsae.config.survey import DesignSettings, DirectSettings, Kind, Measure
from panelsae.models.smoothing import effective_sizes, smooth_variances, unanimous_variance
from panelsae.periods import sorted_periods
from panelsae.runner.job import Job
from panelsae.survey.denominator_errors import denominator_covariance
from panelsae.survey.income_checks import income_notes
from panelsae.survey.pairs import pair_table
from panelsae.survey.period_estimates import PeriodEstimates, PeriodEstimator
from panelsae.survey.persons import Records, nobody_to_measure, published_scale
from panelsae.survey.renumbering import linked_runs, renumbering_notes, uses_overlap

DIRECT_COLUMNS = [
    "period",
    "n",
    "households",
    "dominance",
    "size",
    "denominator",
    "direct",
    "variance",
    "total",
    "total_variance",
]
_NO_PLACES = pd.DataFrame(columns=["level", "code"])


def estimate_direct(
    records: Records,
    areas: pd.DataFrame,
    measure: Measure,
    rotation: str,
    design: DesignSettings | None = None,
    direct: DirectSettings | None = None,
    totals: pd.DataFrame | None = None,
) -> DirectEstimates:
    """`totals` is the table that `direct.totals` names, as `read_totals` gives it."""
    design, direct = design or DesignSettings(), direct or DirectSettings()
    if direct.estimator == "greg" and totals is None:
        raise ValueError("the estimator greg needs `totals`")
    estimator = PeriodEstimator(areas, measure, design, direct, totals)
    periods = [
        estimates
        for period in sorted_periods(records)
        if (estimates := estimator.estimate(records[period], period))
    ]
    if not periods:
        raise nobody_to_measure(measure)
    table = pd.concat([each.table for each in periods])
    table = table[table["n"] > 0].reset_index(drop=True)
    notes = _design_notes(periods, rotation) + _keep_rates_in_range(table, measure.figure_kind)
    if direct.estimator == "horvitz_thompson" and totals is None:
        notes.append("Without `direct.totals`, the sums of the weights are taken as known.")
    notes += _single_psu_notes(periods, design)
    notes += renumbering_notes(periods, rotation)
    notes += income_notes({each.count.period: each.doubts for each in periods}, measure)
    overlapping = uses_overlap(periods, rotation)
    runs = linked_runs(periods) if overlapping else []
    places = periods[0].table[["level", "code"]]
    pairs = _covariances(places, runs)
    scale = published_scale(measure)
    table[["direct", "variance"]] *= [scale, scale**2]
    pairs["covariance"] *= scale**2
    table = table.astype({"n": "Int64", "households": "Int64"})
    by_area, by_province, total = (
        _of_level(table, level)[[level, *DIRECT_COLUMNS, "psus"]]
        for level in ("area", "province", "whole")
    )
    report = DirectReport(
        estimator=direct.estimator,
        strata="stratum" if periods[-1].has_strata else design.strata,
        clusters=periods[-1].clusters,
        single_psu=design.single_psu,
        design=[each.count for each in periods],
        cells=len(by_area),
        without_variance=by_area["variance"].isna().sum(),
        zero_variance=(by_area["variance"] == 0).sum(),
        smoothed_provinces=smooth_degenerate_provinces(by_province, by_area, measure.figure_kind),
        notes=notes,
    )
    return DirectEstimates(
        areas=by_area,
        provinces=by_province,
        covariance=_of_level(pairs, "area"),
        province_covariance=_of_level(pairs, "province"),
        report=report,
        total=total,
        total_covariance=_of_level(pairs, "whole"),
        denominator_covariance=_of_denominators(places, periods, runs),
    )


def _of_denominators(
    places: pd.DataFrame, periods: list[PeriodEstimates], runs: list[list[PeriodEstimates]]
) -> pd.DataFrame | None:
    errors = {p.count.period: p.denominator_errors for p in periods if p.denominator_errors}
    if not errors:
        return None
    labels = [[each.count.period for each in run] for run in runs]
    return denominator_covariance(places, errors, labels)


def no_covariance(level: str) -> pd.DataFrame:
    return _of_level(_covariances(_NO_PLACES, []), level)


def smooth_degenerate_provinces(provinces: pd.DataFrame, areas: pd.DataFrame, kind: Kind) -> int:
    """A province is published with its own standard error, which must not be zero or missing."""
    degenerate = ~(provinces["variance"] > 0)
    if degenerate.any():
        named = provinces.assign(area="province " + provinces["province"])
        cells = pd.concat([named, areas], ignore_index=True)
        smoothed = smooth_variances(cells, kind)
        if kind == "rate":
            least = unanimous_variance(effective_sizes(cells, kind))
            smoothed = smoothed.mask(cells["direct"].isin([0, 100]) & (least > smoothed), least)
        provinces["variance"] = provinces["variance"].mask(degenerate, smoothed)
        factor = provinces["denominator"] / (100 if kind == "rate" else 1)
        provinces["total_variance"] = provinces["total_variance"].where(
            provinces["total_variance"] > 0, provinces["variance"] * factor**2
        )
    return int(degenerate.sum())


def _covariances(places: pd.DataFrame, runs: list[list[PeriodEstimates]]) -> pd.DataFrame:
    variance = {p.count.period: p.table["variance"].to_numpy() for run in runs for p in run}
    pairs = [pair for run in runs for pair in combinations(run, 2)]
    labels = [(earlier.count.period, later.count.period) for earlier, later in pairs]
    kept = np.zeros((len(pairs), len(places)))
    for row, (earlier, later), (first, second) in zip(kept, pairs, labels, strict=True):
        covariance = earlier.deviations.covariance(later.deviations)
        bound = np.sqrt(variance[first] * variance[second])
        np.copyto(row, covariance, where=(bound > 0) & (np.abs(covariance) > 1e-10 * bound))
    return pair_table(places, labels, kept, "covariance")


def _of_level(table: pd.DataFrame, level: str) -> pd.DataFrame:
    rows = table[table["level"] == level].drop(columns="level").rename(columns={"code": level})
    return rows.sort_values(level, kind="stable", ignore_index=True)


def _keep_rates_in_range(table: pd.DataFrame, kind: Kind) -> list[str]:
    """Only negative calibrated weights or a fixed denominator can take a rate out of range."""
    outside = ~table["direct"].between(0, 1) & (kind == "rate")
    table.loc[outside, "direct"] = table["direct"].clip(0, 1)
    table.loc[outside, "total"] = table["direct"] * table["denominator"]
    note = f"{outside.sum()} direct rates fell outside 0 to 100, and were set to the limit."
    return [note] if outside.any() else []


def _single_psu_notes(periods: list[PeriodEstimates], design: DesignSettings) -> list[str]:
    lone = max(each.count.single_psu_strata for each in periods)
    note = (
        f"Strata with a single PSU: up to {lone} in a period. "
        f"Their variance follows the rule `design.single_psu: {design.single_psu}`."
    )
    return [note] if lone else []


def _design_notes(periods: list[PeriodEstimates], rotation: str) -> list[str]:
    notes, by_psus = [], [each for each in periods if not each.count.replicates]
    clusters = {each.clusters for each in by_psus}
    if "person" in clusters:
        overlap = "" if rotation == "none" else " and the overlap between periods"
        notes.append(f"Without `psu` or `household`, the variances ignore clustering{overlap}.")
    if "household" in clusters:
        notes.append(
            "Without `psu`, households are taken as the clusters. If the sample was drawn in "
            "larger ones, the intervals are too short."
        )
    if len({(each.clusters, each.has_strata) for each in by_psus}) > 1:
        notes.append(
            "The layouts differ in their strata or clusters, "
            "so periods of different layouts count as independent."
        )
    if negative := sum(each.negative_weights for each in periods):
        notes.append(f"Calibration made {negative} weights negative.")
    return notes


def write_direct(job: Job, estimates: DirectEstimates) -> None:
    job.write_table("direct", DIRECT, estimates.areas)
    job.write_table("provinces", DIRECT_PROVINCES, estimates.provinces)
    job.write_table("covariance", COVARIANCE, estimates.covariance)
    job.write_table("province_covariance", COVARIANCE_PROVINCES, estimates.province_covariance)
    job.write_table("total", DIRECT_TOTAL, estimates.total)
    job.write_table("total_covariance", COVARIANCE_TOTAL, estimates.total_covariance)
    of_denominators = estimates.denominator_covariance
    if of_denominators is None:
        of_denominators = _covariances(_NO_PLACES, []).rename(columns={"covariance": "relative"})
    job.write_table("denominator_covariance", DENOMINATOR_COVARIANCE, of_denominators)
    job.write_record("report", estimates.report)
