"""Warn where new codes hide from the design that two periods share their sample."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from panelsae.periods import ordinal
from panelsae.survey.period_estimates import PeriodEstimates
from panelsae.survey.schedule import interview_offsets

# The share of the common households that may change stratum without a warning.
_FEW = 0.05


def uses_overlap(periods: Sequence[PeriodEstimates], rotation: str) -> bool:
    return rotation != "none" or all(each.has_panels for each in periods)


def renumbering_notes(periods: Sequence[PeriodEstimates], rotation: str) -> list[str]:
    """`periods` are in calendar order. A PSU under a new stratum code is another PSU."""
    if not uses_overlap(periods, rotation):
        return []
    return [
        f"{fault} The covariance between these periods misses that overlap, so the standard "
        "errors of changes across them are probably too large. If only the codes changed, "
        "define `stratum` and `psu` so that they are the same in every period."
        for earlier, later in pairwise(each for each in periods if each.clusters != "person")
        if (fault := _fault(earlier, later, rotation))
    ]


def _fault(earlier: PeriodEstimates, later: PeriodEstimates, rotation: str) -> str | None:
    first, second = earlier.count.period, later.count.period
    before, after = earlier.household_psus.align(later.household_psus, join="inner")
    if len(before) and (moved := (before != after).mean()) > _FEW:
        return (
            f"Of the households in both {first} and {second}, {moved:.0%} are in another "
            "stratum or PSU in the second."
        )
    offsets: Sequence[int] = [] if rotation == "none" else list(interview_offsets(rotation))
    is_due = ordinal(second) - ordinal(first) in {b - a for a, b in combinations(offsets, 2)}
    if is_due and not earlier.household_psus.isin(later.household_psus).any():
        return f"{first} and {second} share no PSU, though rotation {rotation} has them overlap."
    return None
