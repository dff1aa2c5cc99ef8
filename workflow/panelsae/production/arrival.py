"""Whether a period's raw files have arrived whole, before anything is estimated from them."""

import bz2
import gzip
import lzma
import time
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping
from io import BufferedIOBase
from pathlib import Path

from panelsae.config.production import ProductionSettings
from panelsae.errors import Problem
from panelsae.files import ends_a_line, last_bytes, sha256_of

_UNPACKERS: dict[str, Callable[[Path], BufferedIOBase]] = {
    ".gz": gzip.GzipFile,
    ".bz2": bz2.BZ2File,
    ".xz": lzma.LZMAFile,
}
_TEXT = (".csv", ".tsv", ".txt", ".dat")
_WAIT = "Let the copy finish, or copy the file again; the next run will take it."
_VOUCH = f"{_WAIT} If it is whole, put its SHA-256 beside it: sha256sum FILE > FILE.sha256."


def first_incomplete(
    files: Mapping[str, list[Path]], new: Collection[Path], settings: ProductionSettings
) -> tuple[str, list[Problem]] | None:
    """The earliest period with a `new` file that cannot be used yet, and why.

    `files` are by period, in calendar order.
    """
    moving = still_changing(new, settings.settle_seconds)
    earlier: list[list[Path]] = []
    for period, own in files.items():
        arrived = [file for file in own if file in new]
        problems = [
            Problem(str(file), "is still being written.", _WAIT) for file in own if file in moving
        ]
        if arrived and not problems:
            problems = [problem for file in arrived for problem in _damage(file, settings)]
        if not problems and not all(_checksum_file(file).is_file() for file in arrived):
            problems = list(_unlike_before(own, earlier[-4:], settings.minimum_size))
        if problems:
            return period, problems
        earlier.append(own)
    return None


def still_changing(files: Collection[Path], settle_seconds: float) -> set[Path]:
    """Watch until each file has lain for `settle_seconds`; an old one costs no wait."""
    before = {file: _state(file) for file in files}
    # The change time, as a copy can be given its original's modification time.
    youngest = max((state[2] / 1e9 for state in before.values() if state), default=0)
    time.sleep(min(max(youngest + settle_seconds - time.time(), 0), settle_seconds))
    return {file for file, state in before.items() if state is None or _state(file) != state}


def _state(file: Path) -> tuple[int, int, int] | None:
    try:
        status = file.stat()
    except FileNotFoundError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _checksum_file(file: Path) -> Path:
    return file.with_name(f"{file.name}.sha256")


def _damage(file: Path, settings: ProductionSettings) -> Iterator[Problem]:
    checksum = _checksum_file(file)
    if checksum.is_file():
        if sha256_of(file).encode() not in checksum.read_bytes().lower():
            yield Problem(str(file), f"does not have the SHA-256 in {checksum.name}.", _WAIT)
    elif settings.require_checksums:
        yield Problem(str(file), f"has no {checksum.name} beside it yet.", _VOUCH)
    elif not _ends_properly(file):
        yield Problem(str(file), "is cut short: it stops before its format's end.", _WAIT)


def _ends_properly(file: Path) -> bool:
    """A format that states its number of rows, as SPSS's does, is checked on reading."""
    suffix = file.suffix.lower()
    if not file.stat().st_size:
        return False
    if suffix in (".zip", ".xlsx"):
        return zipfile.is_zipfile(file)
    if suffix == ".parquet":
        return last_bytes(file).endswith(b"PAR1")
    if suffix in _UNPACKERS:
        try:
            with _UNPACKERS[suffix](file) as stream:
                while stream.read(1 << 20):
                    pass
        except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error):
            return False
    return True


def _unlike_before(own: list[Path], earlier: list[list[Path]], share: float) -> Iterator[Problem]:
    """Plain text has no end mark, so all there is to go by is how the periods before looked."""
    before = [file for files in earlier for file in files if _is_text(file)]
    if before and all(map(ends_a_line, before)):
        for file in own:
            if _is_text(file) and not ends_a_line(file):
                yield Problem(str(file), "is cut short: it stops inside a line.", _VOUCH)
    alike = [files for files in earlier if _formats(files) == _formats(own)]
    if not alike:
        return
    place, fewest = ", ".join(map(str, own)), min(map(len, alike))
    size, smallest = _bytes(own), min(map(_bytes, alike))
    if len(own) < fewest:
        cause = f"the period has {len(own)} of the {fewest} files that the periods before had."
        yield Problem(place, cause, _VOUCH)
    elif size < share * smallest:
        cause = (
            f"looks cut short: it is {size / smallest:.0%} of the smallest recent period's size."
        )
        yield Problem(place, cause, _VOUCH)


def _is_text(file: Path) -> bool:
    return file.suffix.lower() in _TEXT


def _formats(files: list[Path]) -> set[str]:
    return {file.suffix.lower() for file in files}


def _bytes(files: list[Path]) -> int:
    return sum(file.stat().st_size for file in files)
