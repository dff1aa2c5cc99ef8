"""What Snakemake starts for a job: `relay.py ORDER LOG`. It hands the job to the warm process.

Where there is none, as on a cluster, it becomes the job itself. It runs without `site`, so it
imports nothing but the standard library.
"""

import marshal
import os
import socket
import struct
import sys

ADDRESS = "PANELSAE_WARM_ADDRESS"
ACCEPTED = b"+"
_KILLED = 137


def is_own_user(connection: socket.socket) -> bool:
    """Whether the process at the other end has our user, by the kernel's word."""
    layout = struct.Struct("iII")
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size)
    return bool(layout.unpack(credentials)[1] == os.geteuid())


def _relayed(address: str, arguments: list[str]) -> int | None:
    """The job's exit code, or None if the warm process did not take it."""
    with socket.socket(socket.AF_UNIX) as connection, connection.makefile("rb") as answers:
        try:
            connection.connect(f"\0{address}")
            if not is_own_user(connection):
                return None
            socket.send_fds(connection, [b"\0"], [1, 2])
            connection.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ))))  # noqa: PTH109
            if answers.read(1) != ACCEPTED:
                return None
        except OSError:
            return None
        code = answers.read()  # until the job has ended, and so given up its lock
    return code[0] if code else _KILLED


def main(arguments: list[str]) -> None:
    address = os.environ.get(ADDRESS)
    try:
        code = _relayed(address, arguments) if address else None
    except KeyboardInterrupt:
        code = 130
    if code is not None:
        sys.exit(code)
    # -P keeps the project folder, where a user's own .py files may lie, off the import path.
    os.execv(sys.executable, [sys.executable, "-P", "-m", "panelsae.runner.launch", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
