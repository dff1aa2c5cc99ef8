"""Hash a file; write one so that it is either whole or absent."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def sha256_of(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextmanager
def replacing(target: Path, *, private: bool = False) -> Iterator[Path]:
    """A scratch file that takes `target`'s place if the block ends well, and else is removed.

    A private file is readable by its owner only, from its first byte.
    """
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".partial-{os.getpid()}-{target.name}")
    scratch.unlink(missing_ok=True)
    scratch.touch(mode=0o600 if private else 0o666)
    try:
        yield scratch
        with scratch.open("rb") as stream:
            os.fsync(stream.fileno())
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)
