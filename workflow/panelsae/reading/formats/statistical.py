"""SPSS, Stata and SAS, through ReadStat."""

import codecs
import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from panelsae.reading.formats.encodings import decode_unmarked, unknown_encoding
from panelsae.reading.formats.stored_dates import dated
from panelsae.reading.formats.typed import typed_table
from panelsae.reading.names import tidy_name
from panelsae.reading.raw import RawTable, Request, on_distinct

logger = logging.getLogger("panelsae")

_READERS = {
    "SPSS": "read_sav",
    "SPSS portable": "read_por",
    "Stata": "read_dta",
    "SAS": "read_sas7bdat",
    "SAS transport": "read_xport",
}
# Gives each byte as one character, for Python to decode: it knows more encodings than ReadStat.
_BYTES = "ISO-8859-1"


def load_statistical(path: Path, request: Request, kind: str) -> RawTable:
    """Values stay codes, with their labels beside them. User-defined missing values are missing."""
    import pyreadstat

    failures = (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError)
    read = partial(getattr(pyreadstat, _READERS[kind]), str(path))
    is_portable = kind == "SPSS portable"  # which has a table of its characters, and no encoding
    if is_portable or not request.read.encoding:
        try:
            return _load(read, str, request, kind)
        except failures:
            if is_portable:
                raise request.damaged(f"an {kind} file") from None
    try:
        raw = _load(partial(read, encoding=_BYTES), partial(_decoded, request), request, kind)
    except failures:
        raise request.damaged(f"a {kind} file") from None
    if not request.read.encoding:
        logger.warning(
            "%s has text that is not in the encoding that it states. It was read as UTF-8, or "
            "else Windows-1252; `read.encoding` names another.",
            request.file,
        )
    return raw


def _load(
    read: Callable[..., Any], decode: Callable[[str], str], request: Request, kind: str
) -> RawTable:
    _, described = read(metadataonly=True)
    stored = [name or "" for name in described.column_names]
    header = list(map(decode, stored))
    chosen = {stored[at]: name for at, name in request.select(header).items()}
    frame, _ = read(usecols=list(chosen) or stored[:1])
    if len(frame) < (described.number_rows or 0):
        raise request.damaged(f"a {kind} file")
    columns, short_floats = {}, {}
    for column, name in chosen.items():
        values, storage = frame[column], described.readstat_variable_types.get(column)
        if storage == "string" and decode is not str:
            values = on_distinct(values, lambda distinct: distinct.map(decode))
        elif storage == "float" and values.dtype == float:
            values = values.astype(np.float32)
        elif kind == "SAS" and 2 < described.variable_storage_width.get(column, 8) < 8:
            # SAS saves space by cutting bytes off a number; its sign and exponent take 11 bits.
            short_floats[name] = 2 ** (8 * described.variable_storage_width[column] - 11)
        columns[name] = dated(values, described.original_variable_types.get(column), kind)
    labels = {
        tidy_name(decode(column)): {
            decode(code) if isinstance(code, str) else code: decode(label)
            for code, label in each.items()
        }
        for column, each in described.variable_value_labels.items()
    }
    return typed_table(request, kind, header, columns, len(frame), labels, short_floats)


def _decoded(request: Request, text: str) -> str:
    if text.isascii():
        return text
    content, stated = text.encode(_BYTES), request.read.encoding
    if stated is None:
        return decode_unmarked(content, request)
    try:
        # These programs cut a label at a number of bytes, if need be within a character.
        return codecs.getincrementaldecoder(stated)().decode(content)
    except UnicodeError:
        raise unknown_encoding(request, stated) from None
