"""Ctrl-C is no fault, and is not shown as one."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

INTERRUPTED = "The run was interrupted. The next one goes on from the jobs that were finished."


def hide_interrupt_traceback() -> None:
    """Snakemake catches Ctrl-C only while it runs jobs. A hook of the caller's own is kept."""
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = _show


def _show(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if issubclass(kind, KeyboardInterrupt):
        print(f"\n{INTERRUPTED}", file=sys.stderr)
    else:
        sys.__excepthook__(kind, error, trace)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A process that is started in the block sees no Ctrl-C until it calls `end_on_interrupt`."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def end_on_interrupt() -> None:
    """At once and in silence, also for one that was held."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
