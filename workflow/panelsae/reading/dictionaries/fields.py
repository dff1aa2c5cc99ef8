"""The columns of a fixed-width file, as every kind of dictionary describes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from panelsae.errors import InputError, Problem
from panelsae.reading import limits

USE_A_TABLE = "Correct it, or give the layout as a table of name, start, width and decimals."
SEVERAL_LINES = "describes records of several lines or kinds, which are not read."
_MOST_DECIMALS = 22


@dataclass(frozen=True)
class Field:
    """`start` counts from 1, and `place` is where the dictionary says so.

    `decimals` are implied in a number without a decimal mark; a `divisor` applies to every number.
    `missing` holds codes, and ranges as (low, high). `obstacle` says why it cannot be read.
    """

    name: str
    start: int
    width: int
    place: str
    decimals: int = 0
    is_text: bool = False
    divisor: int = 1
    labels: Mapping[str, str] = field(default_factory=dict)
    missing: Sequence[str | tuple[float, float]] = ()
    obstacle: str | None = None

    @property
    def end(self) -> int:
        return self.start + self.width - 1


@dataclass(frozen=True)
class Dictionary:
    """`skipped_lines` lie above the first record."""

    fields: Sequence[Field]
    skipped_lines: int = 0

    @property
    def end(self) -> int:
        return max(each.end for each in self.fields)

    @property
    def has_gaps(self) -> bool:
        """Then it may describe only the columns that somebody needed."""
        reached = 0
        for each in sorted(self.fields, key=lambda each: each.start):
            if each.start > reached + 1:
                return True
            reached = max(reached, each.end)
        return False


def refusal(place: str, cause: str) -> InputError:
    return InputError(Problem(place, cause, USE_A_TABLE))


def check_fields(fields: Sequence[Field], file: str) -> None:
    if not fields:
        raise refusal(file, "gives the position of no column.")
    limits.check_column_count(file, len(fields))
    for each in fields:
        if each.start < 1 or each.width < 1 or each.end > limits.LINE_BYTES:
            cause = f"puts {each.name} at {each.start} to {each.end}. Positions count from 1, up."
            raise refusal(each.place, cause)
        if not 0 <= each.decimals <= _MOST_DECIMALS:
            raise refusal(each.place, f"gives {each.name} {each.decimals} decimals.")
