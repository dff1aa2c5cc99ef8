"""Find how rates nest, by applying their definitions to the same records."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from panelsae.arrays import Flags
from panelsae.artifacts.relations import Relation
from panelsae.config.groups import Ties
from panelsae.config.survey import Measure
from panelsae.errors import Problem

# Unknown answers leave a few persons out of one indicator and not of another.
_SLACK = 0.01
_MOST_PARTS = 8


class Memberships:
    """Who is in each rate's numerator and denominator, kept only as counts of the patterns."""

    def __init__(self, measures: Mapping[str, Measure], ties: Mapping[str, Ties]) -> None:
        self._measures, self._ties = measures, ties
        self._tallies: list[pd.DataFrame] = []

    def add(self, persons: pd.DataFrame) -> None:
        columns = {}
        for name, measure in self._measures.items():
            among = persons[measure.among] == 1 if measure.among else True
            columns[f"among {name}"] = among & (persons[measure.weight].abs() > 0)
            columns[f"counted {name}"] = columns[f"among {name}"] & (persons[measure.variable] == 1)
        if columns:
            self._tallies.append(pd.DataFrame(columns).value_counts().reset_index())

    def problems(self) -> Iterator[Problem]:
        """Where `within` names a rate whose count is not this one's denominator."""
        for name in self._measures if self._tallies else ():
            outer = self._ties[name].within
            counted = None if outer is None else self._counted(outer)
            if counted is not None and not self._same(among := self._among(name), counted):
                cause = (
                    f"its `among` is not those whom {outer} counts: {self._size(among & ~counted)} "
                    f"records are only in the first, and {self._size(counted & ~among)} only in "
                    "the second."
                )
                remedy = "Make the two definitions agree. For a part of the population, use `by`."
                yield Problem(f"config, indicators.{name}.within", cause, remedy)

    def relations(self) -> Iterator[Relation]:
        """Between rates with the same weight."""
        counted = {name: self._column(f"counted {name}") for name in self._measures}
        for whole, measure in self._measures.items():
            others = [
                name
                for name, other in self._measures.items()
                if name != whole and other.weight == measure.weight and counted[name].any()
            ]
            parts = [name for name in others if not (counted[name] & ~counted[whole]).any()]
            for name in parts:
                yield Relation(kind="part", whole=whole, parts=[name])
                if self._same(self._among(name), counted[whole]):
                    yield Relation(kind="denominator", whole=whole, parts=[name])
            for chosen in _apart([(name, counted[name]) for name in parts]):
                if self._same(np.any([counted[name] for name in chosen], axis=0), counted[whole]):
                    yield self._partition(whole, chosen)

    def _partition(self, whole: str, parts: list[str]) -> Relation:
        times = np.sum([self._among(name) for name in parts], axis=0)
        are_groups = times.max() == 1 and self._same(times == 1, self._among(whole))
        return Relation(kind="groups" if are_groups else "sum", whole=whole, parts=parts)

    def _counted(self, name: str) -> Flags | None:
        """None for a rate from a table of direct estimates, or its remainder."""
        if name in self._measures:
            return self._column(f"counted {name}")
        of = self._ties[name].of
        return self._among(of) & ~self._column(f"counted {of}") if of in self._measures else None

    def _among(self, name: str | None) -> Flags:
        return self._column(f"among {name}")

    def _column(self, name: str) -> Flags:
        return np.concatenate([tally[name].to_numpy(bool) for tally in self._tallies])

    def _size(self, patterns: Flags) -> int:
        return int(np.concatenate([tally["count"] for tally in self._tallies]) @ patterns)

    def _same(self, first: Flags, second: Flags) -> bool:
        return self._size(first ^ second) <= _SLACK * self._size(first | second)


def _apart(sets: Sequence[tuple[str, Flags]]) -> Iterator[list[str]]:
    """Every choice of two or more sets that share nobody."""
    overlapping = {(a, b) for (a, x), (b, y) in combinations(sets, 2) if (x & y).any()}
    chosen: list[list[str]] = [[]]
    for name, _ in sets:
        chosen += [
            [*some, name]
            for some in chosen
            if len(some) < _MOST_PARTS and not any((other, name) in overlapping for other in some)
        ]
    return (some for some in chosen if len(some) > 1)
