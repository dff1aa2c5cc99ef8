"""The warm process: it imports each library once a run, and forks itself for each local job.

It lasts as long as the Snakemake that started it, and serves its own user alone. It computes
nothing itself, so that every job starts from the same state.
"""

import gc
import marshal
import os
import select
import signal
import socket
import sys
import threading
import warnings
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from panelsae.runner import launch
from panelsae.runner.bundle import load_script
from panelsae.runner.interruption import end_on_interrupt
from panelsae.runner.job import Order
from panelsae.runner.relay import ACCEPTED, is_own_user

# Its libraries are those of every job, so they are loaded before it is known which jobs are due.
_FIRST_RULE = "read_areas"
# Seconds. A core that is idle for so long is not between two jobs, and can import for later ones.
_PAUSE = 0.1
# What a library imports only on first use, which would be in every job again.
_DEFERRED = {
    "pandas": ("pyarrow.parquet", "pyarrow.dataset", "pandas.core.arrays.arrow.extension_types"),
    "pandera": (
        "pandera.backends.pandas.builtin_checks",
        "pandera.backends.pandas.container",
        "pandera.backends.pandas.components",
        "pandera.backends.pandas.hypotheses",
        "pandera.accessors.pandas_accessor",
        "pandera.api.geopandas.model",
    ),
}


def serve(listener: socket.socket) -> None:
    """Until standard input closes, as it does however Snakemake ends.

    That input's one line has the number of cores, and the rules that are due.
    """
    end_on_interrupt()
    launch.prepare_process()
    _import_script(_FIRST_RULE)
    cores, *due = sys.stdin.readline().split() or ["0"]
    running = set[int]()
    while True:
        ready = select.select([sys.stdin, listener], [], [], _PAUSE if due else None)[0]
        running -= set(_ended_jobs(os.WNOHANG))
        if sys.stdin in ready:
            break
        if ready:
            connection, _ = listener.accept()
            # A relay that is turned away runs its job itself.
            with connection, suppress(OSError, EOFError):
                if is_own_user(connection):
                    running.add(_fork_job(listener, connection))
        elif len(running) < int(cores):
            _import_script(due.pop(0))
    listener.close()
    _ended_jobs(0)


def _fork_job(listener: socket.socket, connection: socket.socket) -> int:
    _, streams, _, _ = socket.recv_fds(connection, 1, 2)
    try:
        with connection.makefile("rb") as request:
            arguments, folder, environment = marshal.load(request)
        _import_for(Path(folder, arguments[0]))
        gc.freeze()  # a collection in the job would copy every page that it looks at
        with warnings.catch_warnings():
            # Arrow's allocator has a thread, and handles a fork.
            warnings.simplefilter("ignore", DeprecationWarning)
            job = os.fork()
        if job == 0:
            listener.close()
            _be_job(connection, streams, arguments, folder, environment)
        return job
    finally:
        for stream in streams:
            os.close(stream)


def _import_for(order_file: Path) -> None:
    with suppress(Exception):  # the job meets the same error, and reports it
        _import_script(Order.model_validate_json(order_file.read_bytes()).rule)


@cache
def _import_script(rule: str) -> None:
    with suppress(Exception):
        load_script(rule)
        for library, modules in _DEFERRED.items():
            for module in modules if library in sys.modules else ():
                import_module(module)


def _be_job(
    connection: socket.socket,
    streams: Iterable[int],
    arguments: list[str],
    folder: str,
    environment: dict[str, str],
) -> NoReturn:
    code = 1
    try:
        connection.sendall(ACCEPTED)
        threading.Thread(target=_end_with_relay, args=[connection], daemon=True).start()
        for number, stream in enumerate(streams, start=1):
            os.dup2(stream, number)
        os.chdir(folder)
        os.environ.update(environment)
        code = launch.main(*arguments)
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        with suppress(OSError):
            connection.sendall(bytes([code]))
        os._exit(code)


def _end_with_relay(connection: socket.socket) -> None:
    """Whoever kills the process that Snakemake started means the job."""
    with suppress(OSError):
        connection.recv(1)
    os.kill(os.getpid(), signal.SIGKILL)


def _ended_jobs(options: int) -> list[int]:
    ended = []
    with suppress(ChildProcessError):
        while job := os.waitpid(-1, options)[0]:
            ended.append(job)
    return ended


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # unloading the libraries would keep the run waiting
