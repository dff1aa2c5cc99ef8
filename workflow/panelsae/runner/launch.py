"""Run one job: `python -m panelsae.runner.launch ORDER LOG`."""

import gc
import logging
import os
import sys
import traceback
from contextlib import ExitStack
from pathlib import Path

from panelsae.errors import PanelsaeError, Problem
from panelsae.runner.bundle import load_script
from panelsae.runner.failures import read_failures, report_failure
from panelsae.runner.job import Job, Order
from panelsae.runner.locks import announce_job
from panelsae.runner.outcomes import unexpected
from panelsae.runner.repeats import is_repeat
from panelsae.runner.watching import WATCHED

logger = logging.getLogger("panelsae")

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def run_job(order: Order) -> None:
    with ExitStack() as pending:
        job = Job(order, pending)
        load_script(order.rule)(job)
        job.record_lineage()


def prepare_process() -> None:
    # Before numpy loads. Snakemake's jobs are the parallelism, and sums must not depend on it.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    # Imports make many objects and little garbage; collecting them often slows every start.
    gc.set_threshold(100_000)
    # glibc returns to the system any freed block above the largest freed so far (see mallopt).
    # Raising that to its limit saves a third of a fit.
    bytes(32_000_000)


def main(order_file: str, log_file: str) -> int:
    prepare_process()
    log = logging.FileHandler(log_file, mode="w", encoding="utf-8")
    logging.basicConfig(handlers=[log], format="%(levelname)s %(message)s")
    logger.setLevel(logging.INFO)
    is_watched, terminal = WATCHED in os.environ, os.dup(2)
    if is_watched and log.stream:
        os.dup2(log.stream.fileno(), 2)
    else:
        _show_warnings()
    order = Order.model_validate_json(Path(order_file).read_bytes())
    logger.info("%s %s", order.rule, order.wildcards or "")
    try:
        announce_job()
        run_job(order)
    except Exception as error:
        failure = _explained(error, order.rule, log_file)
        logger.error("%s", failure)
        is_told = is_watched or _was_reported(failure)
        try:
            report_failure(order.rule, failure)
        except OSError:
            is_told = False
        if not is_told:
            os.dup2(terminal, 2)
            print(f"\n{failure}\n", file=sys.stderr)
        return 1
    logger.info("done")
    return 0


def _show_warnings() -> None:
    """In the run's output as well as in the job's log, which few open after a run that worked."""
    shown = logging.StreamHandler()
    shown.addFilter(lambda record: record.levelno == logging.WARNING)
    shown.setFormatter(logging.Formatter("Warning: %(message)s"))
    logger.addHandler(shown)


def _was_reported(failure: PanelsaeError) -> bool:
    """By another job of this run: one mistake in the config stops the job of every file."""
    try:
        earlier = [problem for each in read_failures() for problem in each.problems]
    except OSError:
        return False
    return is_repeat(failure.problems, earlier)


def _explained(error: Exception, rule: str, log_file: str) -> PanelsaeError:
    if isinstance(error, PanelsaeError):
        return error
    if isinstance(error, OSError) and error.strerror:
        remedy = "Check the path, its permissions and the free disk space, then run again."
        return PanelsaeError(Problem(str(error.filename or rule), f"{error.strerror}.", remedy))
    # A library's message can quote a person's record, so only the frames are logged unasked.
    logger.error("%s", "".join(traceback.format_tb(error.__traceback__)))
    if os.environ.get("PANELSAE_DEBUG"):
        traceback.print_exception(error)
    return unexpected(error, rule, log_file)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
