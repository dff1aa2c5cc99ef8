"""The warm process: it imports each library once a run, and forks itself for each local job.

It lasts as long as the Snakemake that started it, and serves its own user alone. It computes
nothing itself, so that every job starts from the same state.
"""

import atexit
import gc
import marshal
import os
import secrets
import select
import signal
import socket
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from panelsae.runner import launch
from panelsae.runner.bundle import load_script
from panelsae.runner.job import Order
from panelsae.runner.relay import ACCEPTED, ADDRESS, is_own_user

SWITCH = "PANELSAE_WARM"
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


def start_warm_process() -> None:
    """For the jobs that this process starts from now on. Forking is only safe on Linux."""
    if sys.platform != "linux" or os.environ.get(SWITCH) == "0":
        return
    # An abstract address is no file, so that nothing is left of it after a kill.
    address = f"panelsae-{secrets.token_hex(16)}"
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"\0{address}")
        listener.listen(socket.SOMAXCONN)
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
        )
        atexit.register(process.communicate)
        os.environ[ADDRESS] = address


def serve(listener: socket.socket) -> None:
    """Until standard input closes, as it does however Snakemake ends."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    launch.prepare_process()
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        connection, _ = listener.accept()
        # A relay that is turned away runs its job itself.
        with connection, suppress(OSError, EOFError):
            if is_own_user(connection):
                _fork_job(listener, connection)
        _collect_jobs(os.WNOHANG)
    listener.close()
    _collect_jobs(0)


def _fork_job(listener: socket.socket, connection: socket.socket) -> None:
    _, streams, _, _ = socket.recv_fds(connection, 1, 2)
    try:
        with connection.makefile("rb") as request:
            arguments, folder, environment = marshal.load(request)
        _import_for(Path(folder, arguments[0]))
        gc.freeze()  # a collection in the job would copy every page that it looks at
        with warnings.catch_warnings():
            # Arrow's allocator has a thread, and handles a fork.
            warnings.simplefilter("ignore", DeprecationWarning)
            is_job = os.fork() == 0
        if is_job:
            listener.close()
            _be_job(connection, streams, arguments, folder, environment)
    finally:
        for stream in streams:
            os.close(stream)


def _import_for(order_file: Path) -> None:
    with suppress(Exception):  # the job meets the same error, and reports it
        order = Order.model_validate_json(order_file.read_bytes())
        load_script(order.rule)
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


def _collect_jobs(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # unloading the libraries would keep the run waiting
