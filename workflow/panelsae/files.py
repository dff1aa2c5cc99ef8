"""Hash a file, look at its end, or write one so that it is either whole or absent."""

import hashlib
import os
import zipfile
from collections.abc import Iterable, Iterator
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


def ends_a_line(file: Path) -> bool:
    # UTF-16 pads a line end with a zero, and some programs add DOS's end-of-file mark.
    return last_bytes(file).rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


def last_bytes(file: Path) -> bytes:
    with file.open("rb") as stream:
        stream.seek(max(stream.seek(0, os.SEEK_END) - 4, 0))
        return stream.read()


def write_archive(files: Iterable[Path], archive: Path) -> None:
    """Stored as they are, under their names and with no date: a PDF is compressed already."""
    with zipfile.ZipFile(archive, "w") as packed:
        for file in sorted(files):
            entry = zipfile.ZipInfo(file.name)
            entry.external_attr = 0o644 << 16
            packed.writestr(entry, file.read_bytes())
