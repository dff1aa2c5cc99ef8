"""Load any supported file. Its first bytes say what it is, and failing those its name."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from panelsae.config.tables import ReadSettings
from panelsae.errors import suggestion
from panelsae.reading.dictionaries.any_kind import read_dictionary
from panelsae.reading.formats.archives import is_workbook, unpacked
from panelsae.reading.formats.delimited import delimited_pieces, load_delimited
from panelsae.reading.formats.fixed_width import load_fixed_width, refuse_without_layout
from panelsae.reading.formats.statistical import load_statistical
from panelsae.reading.formats.typed import load_dbase, load_feather, load_parquet, parquet_pieces
from panelsae.reading.formats.workbooks import load_workbook
from panelsae.reading.names import matching_names
from panelsae.reading.raw import EXPORT_AGAIN, RawTable, Request

_SIGNATURES = {
    b"PAR1": "parquet",
    b"ARROW1": "Feather",
    b"$FL2": "SPSS",
    b"$FL3": "SPSS",
    b"<stata_dta>": "Stata",
    bytes(12) + b"\xc2\xea\x81\x60": "SAS",
    b"HEADER RECORD*******LIB": "SAS transport",
    b"\xd0\xcf\x11\xe0": "workbook",
}
_SUFFIXES = {
    ".parquet": "parquet",
    ".sav": "SPSS",
    ".por": "SPSS portable",
    ".feather": "Feather",
    ".dta": "Stata",
    ".sas7bdat": "SAS",
    ".dbf": "dBase",
}
# By the first bytes, or by the name where those only show how the file is packed.
_NOT_READ = {
    "an R data file": (rb"RD[ABX][23]\n|[ABX]\n\0\0\0[\x02\x03]", (".rda", ".rdata", ".rds")),
    "an Access database": (rb"\0\x01\0\0Standard (Jet|ACE) DB", ()),
    "an SQLite database": (rb"SQLite format 3\0", ()),
    "a PDF document": (rb"%PDF-", ()),
    "a web page or XML file": (rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)", ()),
    "a SAS CPORT file": (rb"\*\*COMPRESSED\*\*", ()),
    "a RAR, 7z, xz, bzip2 or Zstandard archive": (
        rb"Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh\d1AY&SY|\x28\xb5\x2f\xfd",
        (),
    ),
}


def load_table(
    file: str, read: ReadSettings, names: Sequence[str], *, everything: bool = False
) -> RawTable:
    """Those of `names` that the file has, or every column. The names also locate the header."""
    (raw,) = _loaded(Request(file, read, names, everything), in_pieces=False)
    return raw


def load_pieces(file: str, read: ReadSettings, names: Sequence[str]) -> Iterator[RawTable]:
    """Delimited text and Parquet in pieces of limited size; any other format as one piece."""
    return _loaded(Request(file, read, names), in_pieces=True)


def _loaded(request: Request, *, in_pieces: bool) -> Iterator[RawTable]:
    is_empty = True
    try:
        # Only its owner can enter this folder, where person records may lie unpacked.
        with TemporaryDirectory(prefix="panelsae-") as scratch:
            path = unpacked(Path(request.file), request, Path(scratch))
            for raw in _load(path, request, Path(scratch), in_pieces):
                if len(raw.cells.index):
                    is_empty = False
                    yield _with_missing_codes_checked(raw, request)
    except OSError as error:
        remedy = "Check its path and permissions, and the free space for temporary files."
        cause = f"cannot be read: {error.strerror or 'input error'}."
        raise request.error(cause, remedy) from None
    if is_empty:
        raise request.error("is empty: it has no rows of data.", "Export the file again.")


def _with_missing_codes_checked(raw: RawTable, request: Request) -> RawTable:
    read = request.read
    for name in read.missing if isinstance(read.missing, dict) else ():
        if not matching_names(read.columns.get(name, name), raw.header):
            cause = f"has no column '{name}', which `read.missing` names."
            raise request.error(cause + suggestion(name, raw.safe_names), "Correct the name.")
    return raw


def _load(path: Path, request: Request, scratch: Path, in_pieces: bool) -> Iterable[RawTable]:
    with path.open("rb") as stream:
        start = stream.read(32)
    if not start:
        raise request.error("is empty.", "Copy or export the file again.")
    marked = (kind for signature, kind in _SIGNATURES.items() if start.startswith(signature))
    kind = next(marked, _SUFFIXES.get(path.suffix.lower()))
    if kind is None:
        _refuse_other_formats(start, request)
    if layout := request.read.layout:
        if kind or is_workbook(path):
            cause = f"is no fixed-width text, but a {kind or 'workbook'} file."
            raise request.error(cause, "Remove `read.layout`.")
        dictionary = read_dictionary(layout, request, load_table)
        return [load_fixed_width(path, request, dictionary, scratch)]
    if kind == "workbook" or is_workbook(path):
        return [load_workbook(path, request)]
    if kind == "parquet":
        return parquet_pieces(path, request) if in_pieces else [load_parquet(path, request)]
    if kind == "Feather":
        return [load_feather(path, request)]
    if kind == "dBase":
        return [load_dbase(path, request)]
    if kind:
        return [load_statistical(path, request, kind)]
    refuse_without_layout(path, request)
    if in_pieces:
        return delimited_pieces(path, request, scratch)
    return [load_delimited(path, request, scratch)]


def _refuse_other_formats(start: bytes, request: Request) -> None:
    for what, (signature, suffixes) in _NOT_READ.items():
        if re.match(signature, start) or request.file.lower().endswith(suffixes):
            remedy = "Unpack it, or pack it as gzip or zip." if "archive" in what else EXPORT_AGAIN
            raise request.error(f"is {what}, which is not read.", remedy)
