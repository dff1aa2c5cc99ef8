"""One mistake in the config shows in every file that it touches, and is said once."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from panelsae.errors import Problem, listing


def said_once(problems: Iterable[Problem]) -> list[Problem]:
    """Problems that differ only in their file become the first, which then names the others."""
    alike: dict[tuple[str, str, str], dict[str, Problem]] = {}
    for problem in problems:
        file, _, within = problem.place.partition(", ")
        alike.setdefault((within, problem.cause, problem.remedy), {}).setdefault(file, problem)
    merged = []
    for by_file in alike.values():
        first, *others = by_file
        problem = by_file[first]
        also = f" The same holds for {listing(others, 3)}." if others else ""
        merged.append(replace(problem, cause=problem.cause + also))
    return merged


def is_repeat(problems: Iterable[Problem], earlier: Sequence[Problem]) -> bool:
    """Whether all of these have been reported already, if for other files."""
    return len(said_once([*earlier, *problems])) == len(said_once(earlier))
