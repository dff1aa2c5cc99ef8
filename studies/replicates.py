"""Run a study's replicates on all cores, with a progress bar."""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from rich.console import Console
from rich.progress import track

Case = TypeVar("Case")
Outcome = TypeVar("Outcome")


def run_all(run: Callable[[Case], Outcome], cases: Sequence[Case], title: str) -> list[Outcome]:
    """The outcomes, in the order of the cases. Each case carries its own seed."""
    with ProcessPoolExecutor() as pool:
        outcomes = pool.map(run, cases)
        return list(track(outcomes, title, len(cases), console=Console(stderr=True)))
