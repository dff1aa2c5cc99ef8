"""Warn where new codes hide from the design that two periods share their sample."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from panelsae.periods import ordinal
from panelsae.survey.coordination import are_coordinated
from panelsae.survey.period_estimates import PeriodEstimates
from panelsae.survey.schedule import interview_offsets

# The share of the common households that may change stratum without a warning.
_FEW = 0.05


def uses_overlap(periods: Sequence[PeriodEstimates], rotation: str) -> bool:
    return rotation != "none" or all(each.has_panels for each in periods)


def linked_runs(periods: Sequence[PeriodEstimates]) -> list[list[PeriodEstimates]]:
    """The stretches of periods within which there are covariances."""
    runs: list[list[PeriodEstimates]] = []
    for each in periods:
        if each.count.replicates and runs and _continues(runs[-1][-1], each):
            runs[-1].append(each)
        elif each.count.replicates:
            runs.append([each])
    by_psus = [each for each in periods if not each.count.replicates and each.clusters != "person"]
    return [by_psus, *runs]


def _continues(earlier: PeriodEstimates, later: PeriodEstimates) -> bool:
    return are_coordinated(earlier.replicate_pattern, later.replicate_pattern)


def renumbering_notes(periods: Sequence[PeriodEstimates], rotation: str) -> list[str]:
    """`periods` are in calendar order. A PSU under a new stratum code is another PSU."""
    if not uses_overlap(periods, rotation):
        return []
    uncoordinated = [
        f"The replicate weights of {earlier.count.period} and {later.count.period} are not "
        "coordinated, so these periods count as independent. The standard errors of changes "
        "across them are probably too large."
        for earlier, later in pairwise(periods)
        if not _continues(earlier, later)
    ]
    return uncoordinated + [
        f"{fault} The covariance between these periods misses that overlap, so the standard "
        "errors of direct changes across them are probably too large, and the model's intervals "
        "too short. If only the codes changed, define `stratum` and `psu` so that they are the "
        "same in every period."
        for earlier, later in pairwise(linked_runs(periods)[0])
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
