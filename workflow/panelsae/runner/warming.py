"""Snakemake's side of the warm process, which loads its libraries while the run is planned."""

import atexit
import os
import secrets
import socket
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress

from panelsae.runner.interruption import interrupts_held
from panelsae.runner.relay import ADDRESS

SWITCH = "PANELSAE_WARM"


class WarmProcess:
    """It takes no job before `serve`. Forking is only safe on Linux: elsewhere there is none."""

    def __init__(self) -> None:
        # An abstract address is no file, so that nothing is left of it after a kill.
        self._address = f"panelsae-{secrets.token_hex(16)}"
        self._process: subprocess.Popen[bytes] | None = None
        self._is_serving = False
        if sys.platform != "linux" or os.environ.get(SWITCH) == "0":
            return
        with suppress(OSError), interrupts_held(), socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"\0{self._address}")
            listener.listen(socket.SOMAXCONN)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "panelsae.runner.warm", str(listener.fileno())],
                stdin=subprocess.PIPE,
                bufsize=0,
                pass_fds=[listener.fileno()],
            )
            atexit.register(self.stop)

    def serve(self, cores: int, due: Iterable[str]) -> None:
        """The jobs that this process starts from now on. `due` are their rules, in order."""
        if self._process and self._process.stdin:
            with suppress(OSError):  # if it has died, every job starts afresh
                self._process.stdin.write(f"{cores} {' '.join(due)}\n".encode())
                os.environ[ADDRESS], self._is_serving = self._address, True

    def stop(self) -> None:
        """It ends after its jobs, or at once if it was never to have any."""
        if process := self._process:
            self._process = None
            if not self._is_serving:
                process.kill()
            process.communicate()
