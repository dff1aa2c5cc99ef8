"""The one parametric bootstrap. A model supplies only the errors of a batch of replicates."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic

import numpy as np
from rich.console import Console
from rich.progress import Progress
from threadpoolctl import threadpool_limits

from panelsae.errors import FitError, Problem
from panelsae.models.arrays import Floats

Replicates = Callable[[Sequence[np.random.Generator]], Floats]

_BATCH_NUMBERS = 400_000
_LARGEST_BATCH = 50
_FAILURES_ALLOWED = 0.05
_QUIET_SECONDS = 5.0
_LOG_SECONDS = 30.0


@dataclass(frozen=True)
class Bootstrap:
    """`within` is each area's mean product of errors across periods."""

    within: Floats
    notes: tuple[str, ...]


def bootstrap(
    errors: Replicates,
    generator: np.random.Generator,
    replicates: int,
    *,
    numbers: int,
    workers: int = 1,
) -> Bootstrap:
    """Average over replicates, each of which draws from a generator of its own.

    `errors(generators)` gives estimate minus truth, (batch, areas, T), with NaN for a refit that
    failed; threads call it at once. `numbers` is the size of one replicate's largest array, and
    alone sets the batches, so that the result does not depend on `workers`.
    """
    size = int(np.clip(_BATCH_NUMBERS // numbers, 1, _LARGEST_BATCH))
    streams = generator.spawn(replicates)

    def run(first: int) -> Floats:
        return errors(streams[first : first + size])

    total, used = np.zeros(()), 0
    with threadpool_limits(1), ThreadPoolExecutor(workers) as pool, _progress(replicates) as done:
        for batch in (pool.map if workers > 1 else map)(run, range(0, replicates, size)):
            kept = batch[np.isfinite(batch).all(axis=(1, 2))].transpose(1, 2, 0)
            total, used = total + kept @ kept.mT, used + kept.shape[-1]
            done(len(batch))
    failed = f"{replicates - used} of {replicates} bootstrap refits did not converge"
    if replicates - used > _FAILURES_ALLOWED * replicates:
        raise FitError(Problem("bootstrap", failed, "Use the analytic MSE, or a simpler model."))
    return Bootstrap(total / used, (f"{failed} and were left out.",) if used < replicates else ())


def normal_draws(generators: Sequence[np.random.Generator], *shape: int) -> Floats:
    """Standard normal draws, (batch, *shape), each replicate's from its own generator."""
    return np.stack([generator.standard_normal(shape) for generator in generators])


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """Silent for a short run; then a bar on a terminal, or a line now and then in a log."""
    bar = Progress(console=Console(stderr=True), transient=True)
    task = bar.add_task("Bootstrap", total=total)
    due = monotonic() + _QUIET_SECONDS

    def advance(replicates: int) -> None:
        nonlocal due
        bar.advance(task, replicates)
        if monotonic() >= due:
            due = monotonic() + _LOG_SECONDS
            if bar.console.is_terminal or bar.console.is_jupyter:
                bar.start()
            else:
                bar.console.print(f"Bootstrap: {bar.tasks[0].completed:.0f} of {total} replicates")

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
