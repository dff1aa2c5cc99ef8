"""What a check has found so far."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import ParamSpec, TypeVar

from panelsae.errors import InputError, Problem
from panelsae.runner.repeats import said_once

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass
class Findings:
    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _found: list[Problem] = field(default_factory=list)
    _absent: set[str] = field(default_factory=set)

    def add(self, problems: Iterable[Problem]) -> None:
        self._found += [problem for problem in problems if problem.place not in self._absent]
        self.problems = said_once(self._found)

    def add_absent_files(self, problems: list[Problem]) -> None:
        """Each reader of such a file would say so again."""
        self.add(problems)
        self._absent.update(problem.place for problem in problems)

    def attempt(
        self, step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result | None:
        """The step's result; or None, with its problems noted."""
        try:
            return step(*args, **kwargs)
        except InputError as error:
            self.add(error.problems)
            return None
