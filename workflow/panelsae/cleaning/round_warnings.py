"""Say how a period's rounds were pooled, and warn where that may give wrong counts."""

from collections.abc import Iterator, Sequence

from panelsae.artifacts.cleaning import CleaningReport, Departure
from panelsae.errors import listing
from panelsae.periods import parse_period

# Rounds that each stand for the population have totals within this factor of one another.
_EVEN = 1.25
_ROUNDS_IN_YEAR = {"H": 2, "Q": 4, "M": 12}


def pooling_summary(report: CleaningReport) -> str:
    """Empty for a period that pools nothing."""
    if len(report.rounds) < 2 and not report.round_totals:
        return ""
    divisions = [f"{name} is divided by {len(each)}" for name, each in report.round_totals.items()]
    return (
        f"Rounds{_origin(report)}: {', '.join(report.rounds)}; "
        f"{', '.join(divisions) or 'their weights are added up'}."
    )


def round_warnings(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    """`reports` are in calendar order."""
    if pooled := [each for each in reports if len(each.rounds) > 1 and not each.pooled_weights]:
        last, periods = pooled[-1], listing((each.period for each in pooled), 4)
        message = (
            f"The weights of several rounds{_origin(last)} are added up in {periods}. Those of "
            f"{listing(last.rounds, 4)} make a population of {last.weight_total:,.0f}. If each "
            "round's weights stand for the whole population, counts are too large: set "
            "`pooled_weights: average` in the layout. If not, set `pooled_weights: sum`."
        )
        yield Departure(period=last.period, kind="pooled_rounds", message=message)
    for report in reports:
        yield from _uneven_rounds(report)
        if 0 < len(report.rounds) < (usual := _usual_rounds(report, reports)):
            message = (
                f"{report.period} has only {len(report.rounds)} of {usual} rounds "
                f"({listing(report.rounds)}), so its figures do not cover the whole period."
            )
            if report.pooled_weights == "sum":
                message += " Its counts are too small, unless the weights allow for that."
            yield Departure(period=report.period, kind="missing_rounds", message=message)


def _uneven_rounds(report: CleaningReport) -> Iterator[Departure]:
    for name, totals in report.round_totals.items():
        ranked = sorted(totals, key=totals.__getitem__)
        least, most = totals[ranked[0]], totals[ranked[-1]]
        if most > 0 and most > _EVEN * least:
            message = (
                f"The total of {name} in {ranked[0]} is {least / most:.0%} of that in "
                f"{ranked[-1]}. `pooled_weights: average` takes each round to stand for the whole "
                f"population, so the counts of {report.period} may be wrong. Complete that round, "
                "or leave it out with `keep`."
            )
            yield Departure(
                period=report.period, kind="uneven_rounds", variable=name, message=message
            )


def _usual_rounds(report: CleaningReport, reports: Sequence[CleaningReport]) -> int:
    """A survey need not be held every month, so its other periods say more than the calendar."""
    if len(reports) > 1 or not report.pooled_weights:
        return max(len(each.rounds) for each in reports)
    in_year = _ROUNDS_IN_YEAR.get(report.rounds[0].strip("0123456789"), 1)
    return in_year // parse_period(report.period).per_year


def _origin(report: CleaningReport) -> str:
    columns = listing(report.round_columns)
    return f" (from the column {columns}, which the config does not name)" if columns else ""
