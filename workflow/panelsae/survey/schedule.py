"""A rotation scheme's schedule, and the entry period that best explains a household's presence."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from panelsae.arrays import Flags, Indices


def interview_offsets(scheme: str) -> Indices:
    """The periods after entry in which a household is interviewed: 0, 1, 4, 5 under 2-2-2."""
    runs = [1] if scheme == "none" else [int(run) for run in scheme.split("-")]
    return np.flatnonzero(np.repeat(np.arange(len(runs)) % 2 == 0, runs))


def expected_overlap(scheme: str, lag: int) -> float:
    """The percentage of a period's sample that the scheme interviews again `lag` periods on."""
    offsets = interview_offsets(scheme)
    return float(100 * np.isin(offsets + lag, offsets).mean())


def wave_numbers(since_entry: NDArray[np.float64], scheme: str) -> NDArray[np.float64]:
    """The wave at each distance from entry; missing where the scheme has no interview."""
    offsets = interview_offsets(scheme)
    return np.where(np.isin(since_entry, offsets), offsets.searchsorted(since_entry) + 1, np.nan)


@dataclass(frozen=True)
class Candidates:
    """Stays by waves: the entry if the stay was first seen at that wave, and how well that fits."""

    entry: Indices
    unscheduled: Indices
    missed: Indices


def candidate_entries(present: Flags, periods: Indices, scheme: str) -> Candidates:
    """`present` is stays by `periods`, the ordinals that have data."""
    offsets = interview_offsets(scheme)
    entry = periods[present.argmax(axis=1), None] - offsets
    possible = np.arange(periods[0] - offsets[-1], periods[-1] + 1)
    schedules = np.isin(periods - possible[:, None], offsets)
    rows = entry - possible[0]
    kept = np.column_stack([(schedules[row] & present).sum(axis=1) for row in rows.T])
    seen = present.sum(axis=1, keepdims=True)
    return Candidates(entry, seen - kept, schedules.sum(axis=1)[rows] - kept)
