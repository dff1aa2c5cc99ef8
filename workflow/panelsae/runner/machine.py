"""What a run needs of the machine: a POSIX system, a place for caches, and a user's name."""

import getpass
import os
import sys
from pathlib import Path
from tempfile import TemporaryFile

from panelsae.errors import Problem

_SPARE_HOME = Path(".snakemake/home")


def refuse_native_windows() -> None:
    """Call it before anything imports the locks, whose fcntl Windows lacks."""
    if sys.platform == "win32":
        cause = "panelsae needs the file locks and the shell of Linux or macOS."
        remedy = (
            "Use WSL, the Windows Subsystem for Linux: run `wsl --install`, then install panelsae "
            "and keep the project inside it."
        )
        sys.exit(str(Problem("Windows", cause, remedy)))


def provide_cache_folder() -> None:
    """Where the user has no cache folder to write in, use one in the working directory.

    Snakemake stops without one.
    A home that can only be read stays the home: it may hold the user's profiles.
    """
    spare = _SPARE_HOME.absolute()
    try:
        home = Path.home()
    except RuntimeError:  # HOME is unset, and the user has no account
        home = spare
        os.environ["HOME"] = str(spare)
    if not _is_writable(Path(os.environ.get("XDG_CACHE_HOME") or home / ".cache")):
        os.environ["XDG_CACHE_HOME"] = str(spare / ".cache")


def provide_user_name() -> None:
    """Snakemake stops if it cannot name the user, who has no account in many containers."""
    try:
        getpass.getuser()
    except (KeyError, OSError):
        os.environ["USER"] = str(os.getuid())


def _is_writable(cache: Path) -> bool:
    """By trial: permissions say nothing of a read-only mount, nor of root."""
    folder = cache / "snakemake"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryFile(dir=folder):
            return True
    except OSError:
        return False
