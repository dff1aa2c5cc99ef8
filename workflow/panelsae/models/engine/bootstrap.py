"""The one parametric bootstrap. A model supplies only the errors of a batch of replicates."""

import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from time import monotonic

import numpy as np
from threadpoolctl import threadpool_limits

from panelsae.arrays import Floats
from panelsae.errors import FitError, Problem
from panelsae.models.request import FitRequest

Replicates = Callable[[Sequence[np.random.Generator]], Floats]

_BATCH_NUMBERS = 400_000
_LARGEST_BATCH = 50
_FAILURES_ALLOWED = 0.05
_QUIET_SECONDS = 5.0
_LOG_SECONDS = 30.0


def bootstrap(errors: Replicates, request: FitRequest, numbers: int) -> tuple[Floats, list[str]]:
    """Each area's mean product of errors, and any notes. Each replicate has its own generator.

    `errors(generators)` gives estimate minus truth, (batch, areas, T), with NaN for a refit that
    failed; threads call it at once. `numbers` is the size of one replicate's largest array, and
    alone sets the batches, so that the result does not depend on `workers`.
    """
    size = int(np.clip(_BATCH_NUMBERS // numbers, 1, _LARGEST_BATCH))
    replicates, workers = request.replicates, request.workers
    streams = np.random.default_rng(request.seed).spawn(replicates)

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
    return total / used, [f"{failed} and were left out."] * (used < replicates)


def normal_draws(generators: Sequence[np.random.Generator], *shape: int) -> Floats:
    """Standard normal draws, (batch, *shape), each replicate's from its own generator."""
    return np.stack([generator.standard_normal(shape) for generator in generators])


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """Silent for a short run; then a bar on a terminal, or a line now and then in a log."""
    # Importing rich takes as long as a small fit.
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True)
    task = bar.add_task("Bootstrap", total=total)
    due = monotonic() + _QUIET_SECONDS

    def advance(replicates: int) -> None:
        nonlocal due
        bar.advance(task, replicates)
        # A run's own bar follows this line in the job's log.
        logging.getLogger("panelsae").info("Bootstrap: %d of %d", bar.tasks[0].completed, total)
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
