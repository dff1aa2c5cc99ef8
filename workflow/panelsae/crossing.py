"""The groups that some breakdowns cut an area into, and the margins that those add up to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Self

# The group of those who meet none of a breakdown's conditions.
OTHER = "other"
JOIN = "+"


@dataclass(frozen=True)
class Margin:
    """A published group, such as women or women+young. `cells` are its finest groups, by number."""

    breakdown: str
    group: str
    cells: tuple[int, ...]


@dataclass(frozen=True)
class Gap:
    """Two groups of one breakdown. The gap is the figure of `group` less that of `base`."""

    group: Margin
    base: Margin


@dataclass(frozen=True)
class Crossing:
    """`cells` are the finest groups, each with one name for each of `breakdowns`."""

    breakdowns: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]

    @classmethod
    def of(cls, groups: Mapping[str, Iterable[str]]) -> Self:
        return cls(tuple(groups), tuple(product(*groups.values())))

    @cached_property
    def labels(self) -> list[str]:
        return [JOIN.join(cell) for cell in self.cells]

    @property
    def finest(self) -> str:
        """The name of the crossing of all the breakdowns."""
        return JOIN.join(self.breakdowns)

    @cached_property
    def margins(self) -> list[Margin]:
        """Each breakdown's groups, then those of each crossing. The cells themselves come last."""
        numbers = range(len(self.breakdowns))
        chosen = (some for count in numbers for some in combinations(numbers, count + 1))
        return [margin for some in chosen for margin in self._margins(some)]

    @cached_property
    def gaps(self) -> list[Gap]:
        """Within each single breakdown, every group against each earlier one."""
        named = [each for each in self.margins if each.group != OTHER]
        return [
            Gap(later, earlier)
            for name in self.breakdowns
            for earlier, later in combinations([m for m in named if m.breakdown == name], 2)
        ]

    def only(self, labels: Iterable[str]) -> Self:
        kept = set(labels)
        return type(self)(self.breakdowns, tuple(c for c in self.cells if JOIN.join(c) in kept))

    def _margins(self, some: Sequence[int]) -> list[Margin]:
        members: dict[str, list[int]] = {}
        for number, cell in enumerate(self.cells):
            members.setdefault(JOIN.join(cell[at] for at in some), []).append(number)
        breakdown = JOIN.join(self.breakdowns[at] for at in some)
        return [Margin(breakdown, group, tuple(cells)) for group, cells in members.items()]
