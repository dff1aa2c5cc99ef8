"""Panels from when each household is seen, for files that give neither panel nor wave."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Indices
from panelsae.artifacts.survey import Inference, Overlap, PeriodOverlap
from panelsae.grouping import Grouping, Runs
from panelsae.periods import ordinal, parse_period
from panelsae.survey.schedule import (
    Candidates,
    candidate_entries,
    expected_overlap,
    interview_offsets,
)

START_RULE = (
    "A household that is present when the data begins, or first seen late, joins the panel whose "
    "schedule fits its whole pattern of presence best: the fewest interviews off the schedule, "
    "then an entry that is usual in its rotation group if it has one, then the fewest interviews "
    "missed. In a tie, its first appearance counts as the earliest wave that fits."
)
# Beside a group's true entry, nonresponse makes a few households look as if they had another.
_USUAL_SHARE = 1 / 3


@dataclass(frozen=True)
class Presence:
    """`seen` is households by periods. `group` numbers the rotation groups from 1, or is all 0."""

    labels: list[str]
    households: Indices
    group: Indices
    seen: Flags

    @property
    def periods(self) -> Indices:
        return np.array([ordinal(label) for label in self.labels])


def find_presence(households: Mapping[str, pd.DataFrame]) -> Presence:
    """From each period's households, which may repeat, with rotation groups if all give them."""
    codes = [each["household"].to_numpy() for each in households.values()]
    keys = np.sort(np.concatenate(codes))
    keys = keys[Runs(keys).starts]
    seen, first = np.zeros((len(keys), len(codes)), bool), np.empty(len(keys), np.intp)
    ends = np.cumsum([len(each) for each in codes])
    # Backwards, since the last value assigned to a place is the one that stays.
    for column, own in reversed(list(enumerate(codes))):
        row, order = np.empty(len(own), np.intp), np.argsort(own)
        row[order] = keys.searchsorted(own[order])
        seen[row, column] = True
        first[row[::-1]] = ends[column] - 1 - np.arange(len(own))
    group = np.zeros(len(keys), np.int64)
    if all("rotation_group" in each for each in households.values()):
        given = np.concatenate([each["rotation_group"] for each in households.values()])
        group = pd.factorize(given[first], sort=True)[0] + 1
    return Presence(list(households), keys, group, seen)


def measure_overlap(presence: Presence, scheme: str) -> tuple[list[Overlap], list[PeriodOverlap]]:
    """Pooled for each lag up to one past the scheme's end, and at lag 1 for each period."""
    periods, seen = presence.periods, np.ascontiguousarray(presence.seen.T)
    sizes, pooled, by_period = np.array([*map(np.count_nonzero, seen)]), [], []
    for lag in range(1, interview_offsets(scheme)[-1] + 2):
        earlier, later = np.nonzero(periods - periods[:, None] == lag)
        both = (seen[first] & seen[second] for first, second in zip(earlier, later, strict=True))
        before, kept = sizes[earlier], np.array([*map(np.count_nonzero, both)])
        expected = expected_overlap(scheme, lag)
        if before.any():
            pooled.append(
                Overlap(lag=lag, found=100 * kept.sum() / before.sum(), expected=expected)
            )
        by_period += [
            PeriodOverlap(period=presence.labels[t], lag=lag, found=100 * k / n, expected=expected)
            for t, k, n in zip(later, kept, before, strict=True)
            if lag == 1 and n
        ]
    return pooled, by_period


def infer_panels(presence: Presence, scheme: str) -> tuple[pd.DataFrame, Inference]:
    """The table of stays. A panel is named by its entry period, and its group if there is one."""
    periods = presence.periods
    household, present = _stays(presence, interview_offsets(scheme)[-1])
    # Stays of one group with one pattern of presence fare alike, and patterns are few.
    alike = Grouping(presence.group[household], *np.packbits(present, axis=1).T)
    present, group = present[alike.first], presence.group[household[alike.first]]
    count, pattern = alike.sizes, alike.numbers
    candidates = candidate_entries(present, periods, scheme)
    entry, decided, certain = _choose_entries(candidates, group, count)
    panel, panels = pd.MultiIndex.from_arrays([entry, group]).factorize()
    origin = parse_period(presence.labels[0])
    names = [
        f"{origin.shifted(start - origin.ordinal)}{f'/{number}' if number else ''}"
        for start, number in panels
    ]
    # Where the data is too short to tell several cohorts apart, their joint panel has no entry.
    mostly_decided = np.bincount(panel, decided * count) > np.bincount(panel, count) / 2
    dated = mostly_decided | (np.bincount(panel, certain) > 0)
    stays = pd.DataFrame(
        {
            "first": periods[present.argmax(axis=1)],
            "last": periods[::-1][present[:, ::-1].argmax(axis=1)],
            "panel": pd.array(names, "str").take(panel),
            "entry": np.where(dated[panel], entry, np.nan),
            "certain": certain,
        }
    ).take(pattern)
    stays.insert(0, "household", presence.households[household])
    return stays.reset_index(drop=True), Inference(
        households=len(stays),
        certain=int(count @ certain),
        present_at_start=int(count @ present[:, 0]),
        undecided_at_start=int(count @ (present[:, 0] & ~decided)),
        undecided=int(count @ ~decided),
        off_schedule=int(count @ candidates.unscheduled.all(axis=1)),
    )


def _stays(presence: Presence, span: int) -> tuple[Indices, Flags]:
    """A number that is seen after its scheme has ended is a new household's."""
    rows, remaining, periods = np.arange(len(presence.seen)), presence.seen, presence.periods
    households, stays = [], []
    while len(rows):
        within = periods <= periods[remaining.argmax(axis=1), None] + span
        households.append(rows)
        stays.append(remaining & within)
        remaining = remaining & ~within
        again = remaining.any(axis=1)
        rows, remaining = rows[again], remaining[again]
    return np.concatenate(households), np.concatenate(stays)


def _choose_entries(
    candidates: Candidates, group: Indices, count: Indices
) -> tuple[Indices, Flags, Flags]:
    """Each row's entry, whether it fits better than any other, and whether no other fits.

    A row stands for `count` stays.
    """
    rows = np.arange(len(group))
    entry = candidates.entry - candidates.entry.min()
    fitting = _least(candidates.unscheduled, np.ones(entry.shape, bool))
    best = _least(candidates.missed, fitting)
    if group.any():
        votes = np.zeros((group.max() + 1, entry.max() + 1), np.int64)
        np.add.at(votes, (group, entry[rows, best.argmax(axis=1)]), count * (best.sum(axis=1) == 1))
        support = votes[group[:, None], entry] * fitting
        fitting &= support >= _USUAL_SHARE * support.max(axis=1, keepdims=True)
        best = _least(candidates.missed, fitting)
    chosen = candidates.entry[rows, best.argmax(axis=1)]
    return chosen, best.sum(axis=1) == 1, fitting.sum(axis=1) == 1


def _least(costs: Indices, allowed: Flags) -> Flags:
    """In each row, the allowed entries of least cost."""
    costs = np.where(allowed, costs, costs.max() + 1)
    least: Flags = costs == costs.min(axis=1, keepdims=True)
    return least
