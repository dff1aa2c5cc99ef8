"""Warn where the config may not describe the survey's design as its user meant."""

from collections.abc import Iterator, Sequence

from panelsae.artifacts.cleaning import CleaningReport, Departure
from panelsae.config.microdata import DESIGN
from panelsae.errors import listing, suggestion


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
    for name in unused if reports else ():
        hint = suggestion(name, DESIGN)
        message = f"The variable {name} has no effect, as nothing uses it.{hint}"
        yield Departure(
            period=reports[-1].period, kind="unused_variable", variable=name, message=message
        )


def _periods(reports: Sequence[CleaningReport]) -> str:
    return listing((each.period for each in reports), 4)
