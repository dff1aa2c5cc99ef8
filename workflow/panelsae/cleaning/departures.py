"""Warn where a period is unlike those around it. Only a repeated period stops a run.

Each measure is compared with the median of the nearest periods, after taking out its steady
trend, so that population growth and ordinary inflation raise nothing.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import median

from panelsae.artifacts.cleaning import CleaningReport, Departure, DepartureKind, VariableSummary
from panelsae.cleaning.design_warnings import design_warnings
from panelsae.cleaning.round_warnings import round_warnings
from panelsae.errors import Problem, listing, raise_problems
from panelsae.periods import ordinal, parse_period, period_range

_NEAREST = 4
_FEWEST_FOR_TREND = 4
_FEWEST_IN_AREA = 100
# A yearly change in an amount of money that passes where too few periods show the trend.
_UNKNOWN_INFLATION = 2.0


@dataclass(frozen=True)
class _Rule:
    """Departs if off by more than `factor` either way, and by more than `gap` outright."""

    kind: DepartureKind
    wording: str
    factor: float
    gap: float = 0.0
    follows_trend: bool = False


_WEIGHT_TOTAL = _Rule("weight_total", "The weights add up to", 1.1, follows_trend=True)
_SAMPLE_SIZE = _Rule("sample_size", "The number of records is", 1.25)
_AREA_TOTAL = _Rule("area_weight_total", "", 2.0)
_VARIABLE_RULES: dict[_Rule, Callable[[VariableSummary], float | None]] = {
    _Rule("missing_share", "The percentage of records without {} is", 1.0, gap=10): (
        lambda v: 100 * v.missing / (v.present + v.missing)
    ),
    _Rule("share", "The percentage of records for which {} holds is", 1.5, gap=2): (
        lambda v: 100 * v.mean if v.is_condition and v.mean is not None else None
    ),
    _Rule("level", "The median of {} is", 1.5, gap=1, follows_trend=True): lambda v: v.median,
    _Rule("spread", "The 90th percentile of {} over its 10th is", 2.0): (
        lambda v: v.high / v.low if v.high and v.low else None
    ),
}


def find_departures(
    reports: Sequence[CleaningReport], unused: Sequence[str] = ()
) -> list[Departure]:
    """Warnings, in calendar order. Raises InputError where two periods hold the same records.

    `unused` are the variables that the config defines and nothing uses.
    """
    reports = sorted(reports, key=lambda report: ordinal(report.period))
    raise_problems(repeated_periods(reports))
    found = [
        *_departures(_WEIGHT_TOTAL, {each.period: each.weight_total for each in reports}),
        *_departures(_SAMPLE_SIZE, {each.period: each.kept for each in reports}),
        *_area_departures(reports),
        *_variable_departures(reports),
        *_key_changes(reports),
        *_small_weights(reports),
        *_abrupt_ends(reports),
        *round_warnings(reports),
        *design_warnings(reports, unused),
        *skipped_periods([each.period for each in reports]),
    ]
    return sorted(found, key=lambda departure: ordinal(departure.period))


def repeated_periods(reports: Sequence[CleaningReport]) -> list[Problem]:
    """The same records in two periods, even if in files of different formats."""
    first: dict[str, CleaningReport] = {}
    return [
        Problem(
            listing(each.file for each in report.files),
            f"the records of {report.period} are the same as those of {earlier.period} "
            f"({listing(each.file for each in earlier.files)}).",
            "Replace the copy with that period's own file.",
        )
        for report in reports
        if (earlier := first.setdefault(report.fingerprint, report)) is not report
    ]


def skipped_periods(periods: Sequence[str]) -> Iterator[Departure]:
    """One for each gap, under the period that follows it."""
    for before, after in pairwise(periods):
        if skipped := period_range(before, after)[1:-1]:
            message = (
                f"There is no file for {listing(skipped)}, so there are no figures for then, "
                f"and {after} has no change on the period before."
            )
            yield Departure(period=after, kind="skipped_period", message=message)


def _variable_departures(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    for name in sorted({name for report in reports for name in report.variables}):
        summaries = {
            each.period: each.variables[name] for each in reports if name in each.variables
        }
        if all(each.is_condition and each.mean == 0 for each in summaries.values()):
            message = f"{name} holds for no record of any period. Check the codes that define it."
            yield Departure(
                period=[*summaries][-1], kind="never_true", variable=name, message=message
            )
        for rule, measure in _VARIABLE_RULES.items():
            measured = {period: measure(summary) for period, summary in summaries.items()}
            series = {period: value for period, value in measured.items() if value is not None}
            if rule.kind == "share" and series and median(series.values()) > 50:
                # From 98% to 90% is as sharp as from 2% to 10%.
                yield from _complement_departures(rule, series, name)
            else:
                yield from _departures(rule, series, name)


def _complement_departures(
    rule: _Rule, series: Mapping[str, float], name: str
) -> Iterator[Departure]:
    for period, found, expected in _outliers(rule, {p: 100 - v for p, v in series.items()}):
        yield _departure(rule, period, 100 - found, 100 - expected, name)


def _departures(
    rule: _Rule, series: Mapping[str, float], variable: str | None = None
) -> Iterator[Departure]:
    for period, found, expected in _outliers(rule, series):
        yield _departure(rule, period, found, expected, variable)


def _departure(
    rule: _Rule, period: str, found: float, expected: float, variable: str | None
) -> Departure:
    message = (
        f"{rule.wording.format(variable)} {_shown(found)} in {period}, "
        f"where the other periods suggest {_shown(expected)}."
    )
    return Departure(
        period=period,
        kind=rule.kind,
        variable=variable,
        found=found,
        expected=expected,
        message=message,
    )


def _area_departures(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    """As shares of the whole, so that a change in all weights is reported once."""
    whole = {report.period: report.weight_total for report in reports}
    by_period = defaultdict(list)
    for area in reports[0].areas if reports else ():
        counts = {each.period: each.areas[area] for each in reports if area in each.areas}
        if median(count.kept for count in counts.values()) >= _FEWEST_IN_AREA:
            shares = {period: each.weight_total / whole[period] for period, each in counts.items()}
            for period, found, expected in _outliers(_AREA_TOTAL, shares):
                likeness = min(found, expected) / max(found, expected)
                by_period[period].append((likeness, area, found, expected))
    for period, outliers in by_period.items():
        outliers.sort()
        areas = [outlier[1] for outlier in outliers]
        found, expected = (share * whole[period] for share in outliers[0][2:])
        message = (
            f"The weights of area {areas[0]} add up to {_shown(found)} in {period}, where the "
            f"other periods suggest {_shown(expected)}."
        )
        yield Departure(
            period=period,
            kind="area_weight_total",
            areas=areas,
            found=found,
            expected=expected,
            message=message + (f" So too for {listing(areas[1:])}." if areas[1:] else ""),
        )


def _key_changes(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    for before, after in pairwise(reports):
        if before.households_by_stratum != after.households_by_stratum:
            message = (
                f"PSU numbers recur across an area's strata in only one of {before.period} and "
                f"{after.period}, so no household is recognised in both. "
                "Set `psu_within: stratum` in every layout."
            )
            yield Departure(period=after.period, kind="household_keys", message=message)


def _small_weights(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    """Rates stand under weights that are scaled to a mean of 1, so this is no error."""
    for report in reports:
        areas = [area for area, each in report.areas.items() if each.weight_total < each.kept]
        if areas:
            message = (
                f"In {report.period} the sample is larger than the population that its weights "
                f"stand for, in the areas {listing(areas)}. Counts of persons will be wrong: "
                "give weights that add up to the population."
            )
            yield Departure(
                period=report.period, kind="small_weights", areas=areas, message=message
            )


def _abrupt_ends(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    """A text that is cut within its last value cannot be told from a whole one by itself."""
    files = [(report.period, file) for report in reports for file in report.files]
    texts = [(period, file) for period, file in files if file.format == "text"]
    if not all(file.ends_abruptly for _, file in texts):
        for period, file in texts:
            if file.ends_abruptly:
                message = (
                    f"{file.file} has no line end after its last record, unlike other files. "
                    "It may be truncated."
                )
                yield Departure(period=period, kind="abrupt_end", message=message)


def _outliers(rule: _Rule, series: Mapping[str, float]) -> Iterator[tuple[str, float, float]]:
    """Each departing period, with its value and the one expected."""
    periods = {label: parse_period(label) for label in series}
    years = {label: period.ordinal / period.per_year for label, period in periods.items()}
    has_trend = rule.follows_trend and len(series) >= _FEWEST_FOR_TREND
    growth = _yearly_growth(series, years) if has_trend else 1.0
    # Of two periods neither is the odd one out; the later is the one being released.
    for period in list(series)[1:] if len(series) <= 2 else series:
        others = [other for other in series if other != period]
        near = sorted(others, key=lambda other: abs(years[other] - years[period]))[:_NEAREST]
        factor = rule.factor
        if rule.kind == "level" and not has_trend:
            factor *= _UNKNOWN_INFLATION ** max(abs(years[each] - years[period]) for each in near)
        values = [series[other] * growth ** (years[period] - years[other]) for other in near]
        found = series[period]
        # Of two others one may be the faulty period, so the middle of all three is the standard.
        expected = median([*values, found] if len(values) == 2 else values)
        low, high = sorted((found, expected))
        if high > factor * low and high - low > rule.gap:
            yield period, found, median(values)


def _yearly_growth(series: Mapping[str, float], years: Mapping[str, float]) -> float:
    """The median growth between successive periods or between all, whichever fits better.

    One faulty period hardly moves the first, but it takes a zigzag for a steep trend.
    """
    logs = {period: math.log(value) for period, value in series.items()}

    def misfit(slope: float) -> float:
        levels = [logs[period] - slope * years[period] for period in series]
        centre = median(levels)
        return sum(math.sqrt(abs(level - centre)) for level in levels)

    slopes = [
        median((logs[b] - logs[a]) / (years[b] - years[a]) for a, b in pairs)
        for pairs in (pairwise(series), combinations(series, 2))
    ]
    return math.exp(min(slopes, key=misfit))


def _shown(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
