"""Unpack gzip and zip files, within the limits."""

import gzip
import io
import re
import unicodedata
import zipfile
import zlib
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from panelsae.errors import listing
from panelsae.reading.limits import check_unpacked_size
from panelsae.reading.raw import Request

_TABLE = re.compile(
    r"\.(csv|tsv|tab|txt|dat|asc|fwf|z?sav|dta|sas7bdat|xpt|dbf|xls[xmb]?|ods|parquet|por|feather)$",
    re.IGNORECASE,
)
_NOT_DATA = re.compile(r"\.|read_?me|baca|leeme|licen[cs]e", re.IGNORECASE)


def unpacked(path: Path, request: Request, scratch: Path) -> Path:
    """The file itself, or its content written into `scratch`."""
    with path.open("rb") as stream:
        start = stream.read(2)
    try:
        if start == b"\x1f\x8b":
            with gzip.open(path) as content:
                return _copy(content, scratch / f"content{Path(path.stem).suffix}", path, request)
        if start == b"PK" and _starts_as_zip(path):
            return _unzipped(path, request, scratch)
    except (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error):
        raise request.damaged("an archive or workbook") from None
    except RuntimeError:
        cause = "is locked with a password, or packed by a method that is not supported."
        raise request.error(cause, "Unpack it, and give the file that it holds.") from None
    return path


def is_workbook(path: Path) -> bool:
    if not (_starts_as_zip(path) and zipfile.is_zipfile(path)):
        return False
    with zipfile.ZipFile(path) as archive:
        return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def _starts_as_zip(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


def _unzipped(path: Path, request: Request, scratch: Path) -> Path:
    with zipfile.ZipFile(path) as archive:
        if is_workbook(path):
            size = sum(member.file_size for member in archive.infolist())
            check_unpacked_size(request.file, size, path.stat().st_size)
            return path
        member = archive.getinfo(_member(archive.namelist(), request))
        check_unpacked_size(request.file, member.file_size, path.stat().st_size)
        with archive.open(member) as content:
            target = scratch / f"content{PurePosixPath(member.filename).suffix}"
            _copy(content, target, path, request)
        code_page = PurePosixPath(member.filename).with_suffix(".cpg").as_posix().lower()
        for name in (name for name in archive.namelist() if name.lower() == code_page):
            with archive.open(name) as content:
                target.with_suffix(".cpg").write_bytes(content.read(100))
    return _unzipped(target, request, scratch) if is_workbook(target) else target


def _member(names: list[str], request: Request) -> str:
    files = [name for name in names if not name.endswith("/")]
    if wanted := request.read.member:
        composed = partial(unicodedata.normalize, "NFC")
        tables = [name for name in files if PurePosixPath(composed(name)).match(composed(wanted))]
    else:
        data = [name for name in files if not _NOT_DATA.match(PurePosixPath(name).name)]
        tables = [name for name in data if _TABLE.search(name)] or data
    if len(tables) != 1:
        cause = f"must hold one table, and holds {listing(tables or files) or 'nothing'}."
        raise request.error(cause, "Name the one to read with `read: {member: NAME}`.")
    return tables[0]


def _copy(
    content: IO[bytes] | io.BufferedIOBase, target: Path, source: Path, request: Request
) -> Path:
    packed = source.stat().st_size
    with target.open("wb") as stream:
        while block := content.read(2**22):
            check_unpacked_size(request.file, stream.tell() + len(block), packed)
            stream.write(block)
    return target
