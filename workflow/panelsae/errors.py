"""Errors that a user can act on: each names the place, the cause and the remedy."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong. No field may hold a value from a person's record."""

    place: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}\n  Remedy: {self.remedy}"


class PanelsaeError(Exception):
    """A failure that is shown as its problems, without a traceback."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputError(PanelsaeError, ValueError):
    """The data or the settings cannot be used as they are."""


class FitError(PanelsaeError, RuntimeError):
    """The input is well formed, but the model could not be fitted to it."""


class UnusedInputWarning(UserWarning):
    """An argument, option or column was given that the model has no use for."""


def raise_problems(problems: Iterable[Problem]) -> None:
    """Raise one InputError for all the problems, if there are any."""
    if found := tuple(problems):
        raise InputError(*found)


def listing(items: Iterable[object], limit: int = 10) -> str:
    """Codes or row numbers for a message: '3, 5, 8 and 40 more'."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:limit])
    return shown if len(texts) <= limit else f"{shown} and {len(texts) - limit} more"


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that was probably meant, if any is near."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    return next(
        (by_lower_case[each] for each in get_close_matches(name.lower(), by_lower_case)), None
    )


def suggestion(name: str, known: Iterable[str]) -> str:
    meant = nearest(name, known)
    return f" Did you mean '{meant}'?" if meant else ""
