"""Warn where the config may not describe the survey's design as its user meant."""

from collections.abc import Iterator, Sequence

from panelsae.artifacts.cleaning import CleaningReport, Departure
from panelsae.config.microdata import DESIGN
from panelsae.errors import listing, suggestion

# Calibration and small samples move the replicates' spread from 1, but not this far.
_SPREADS = (0.6, 1.6)


def design_warnings(
    reports: Sequence[CleaningReport], unused: Sequence[str]
) -> Iterator[Departure]:
    """Each once, under the last period that it concerns. `reports` are in calendar order."""
    if lacking := [each for each in reports if each.outside_design]:
        message = (
            f"{sum(each.outside_design for each in lacking):,} records that are left out in "
            f"{_periods(lacking)} have no readable area, stratum or cluster. If they belong to the "
            "sample, the standard errors miss the PSUs that hold no other record."
        )
        yield Departure(period=lacking[-1].period, kind="outside_design", message=message)
    yield from _replicate_scale(reports)
    yield from _incomplete_joins(reports)
    for name in unused if reports else ():
        hint = suggestion(name, DESIGN)
        message = f"The variable {name} has no effect, as nothing uses it.{hint}"
        yield Departure(
            period=reports[-1].period, kind="unused_variable", variable=name, message=message
        )


def _replicate_scale(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    low, high = _SPREADS
    odd = [each for each in reports if each.replicates and not low < each.replicates.spread < high]
    if odd and (last := odd[-1].replicates):
        message = (
            f"The replicate weights of {_periods(odd)} vary {last.spread:.3g} times as much as "
            f"the method {last.method} and its scale suppose, so variances may be off by that "
            "factor. Check `method`, `scale` and `fay` against the survey's documentation."
        )
        yield Departure(period=odd[-1].period, kind="replicate_scale", message=message)


def _incomplete_joins(reports: Sequence[CleaningReport]) -> Iterator[Departure]:
    joins = [(each, join) for each in reports for file in each.files for join in file.joins]
    if faulty := [(each, join) for each, join in joins if join.unmatched or join.repeated]:
        periods = listing(dict.fromkeys(each.period for each, _ in faulty), 4)
        message = (
            f"In the joins of {periods}, {sum(join.unmatched for _, join in faulty):,} persons "
            f"have no match and {sum(join.repeated for _, join in faulty):,} rows repeat a key. "
            "The config allows that."
        )
        yield Departure(period=faulty[-1][0].period, kind="incomplete_join", message=message)


def _periods(reports: Sequence[CleaningReport]) -> str:
    return listing((each.period for each in reports), 4)
