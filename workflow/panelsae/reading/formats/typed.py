"""Formats that store each column's type: Parquet, Feather and dBase."""

import struct
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from panelsae.reading.formats.encodings import decode_cell, stated_code_page
from panelsae.reading.formats.margins import is_nameless
from panelsae.reading.limits import PIECE_ROWS
from panelsae.reading.names import name_key, tidy_name
from panelsae.reading.raw import SINGLE_LIMIT, RawTable, Request, as_text, as_typed, on_distinct


def load_parquet(path: Path, request: Request) -> RawTable:
    import pyarrow as pa
    from pyarrow import parquet

    try:
        with parquet.ParquetFile(path) as stored:
            header = stored.schema_arrow.names
            chosen = {header[at]: name for at, name in request.select(header).items()}
            table, rows = stored.read(list(chosen), use_threads=False), stored.metadata.num_rows
    except (pa.ArrowException, OSError):
        raise request.damaged("a Parquet file") from None
    return typed_table(request, "Parquet", header, _arrow_columns(table, chosen, request), rows)


def parquet_pieces(path: Path, request: Request) -> Iterator[RawTable]:
    import pyarrow as pa
    from pyarrow import parquet

    try:
        with parquet.ParquetFile(path) as stored:
            header, first = stored.schema_arrow.names, 0
            chosen = {header[at]: name for at, name in request.select(header).items()}
            for batch in stored.iter_batches(PIECE_ROWS, columns=[*chosen], use_threads=False):
                columns = _arrow_columns(batch, chosen, request)
                raw = typed_table(request, "Parquet", header, columns, len(batch))
                raw.cells.index += first
                first += len(batch)
                yield raw
    except (pa.ArrowException, OSError):
        raise request.damaged("a Parquet file") from None


def load_feather(path: Path, request: Request) -> RawTable:
    import pyarrow as pa
    from pyarrow import feather

    try:
        table = feather.read_table(path, use_threads=False)
    except (pa.ArrowException, OSError):
        raise request.damaged("a Feather file") from None
    header = table.column_names
    chosen = {header[at]: name for at, name in request.select(header).items()}
    return typed_table(
        request, "Feather", header, _arrow_columns(table, chosen, request), len(table)
    )


def _arrow_columns(table: Any, chosen: Mapping[str, str], request: Request) -> dict[str, pd.Series]:
    import pyarrow as pa

    columns = {}
    for stored_name, name in chosen.items():
        values = table[stored_name]
        if pa.types.is_dictionary(values.type):
            values = values.cast(values.type.value_type)
        if pa.types.is_nested(values.type) or _is_bytes(values):
            if name_key(name) in request.keys:
                cause = f"column {name} holds neither numbers nor text."
                raise request.error(cause, "Export it as one of them.")
            continue
        if pa.types.is_decimal(values.type) and values.type.scale:
            values = values.cast(pa.string()).cast(pa.float64())
        # As floats, long identifiers would lose digits.
        elif pa.types.is_integer(values.type) or "binary" in str(values.type):
            values = values.cast(pa.string())
        columns[name] = values.to_pandas()
    return columns


def _is_bytes(values: Any) -> bool:
    """Old programs store text as binary; a geometry is binary and no text."""
    import pyarrow as pa

    try:
        if pa.types.is_binary(values.type) or pa.types.is_large_binary(values.type):
            values.cast(pa.string())
    except pa.ArrowInvalid:
        return True
    return False


def load_dbase(path: Path, request: Request) -> RawTable:
    """dbfread gives the layout; slicing the fixed-width records is far faster than its loop."""
    import dbfread

    stated = request.read.encoding or stated_code_page(path, request)
    try:
        table = dbfread.DBF(
            path, stated, ignore_missing_memofile=True, char_decode_errors="replace"
        )
        layout = table.header
        shape = (layout.numrecords, layout.recordlen)
        records = np.memmap(path, np.uint8, "r", layout.headerlen, shape)
    except (ValueError, struct.error):
        raise request.damaged("a dBase file") from None
    starts = np.cumsum([1, *(field.length for field in table.fields)])
    if starts[-1] > layout.recordlen:
        raise request.damaged("a dBase file")
    encoding = stated or (table.encoding if layout.language_driver else None)
    live = records[:, 0] != ord("*")
    columns = {
        name: _dbase_column(
            records[live, starts[at] : starts[at + 1]], table.fields[at], encoding, request
        )
        for at, name in request.select(table.field_names).items()
    }
    return typed_table(request, "dBase", table.field_names, columns, int(live.sum()))


def _dbase_column(block: Any, field: Any, encoding: str | None, request: Request) -> pd.Series:
    block = np.ascontiguousarray(block)
    if binary := {("I", 4): "<i4", ("B", 8): "<f8", ("O", 8): "<f8"}.get(
        (field.type, field.length)
    ):
        return pd.Series(block.view(binary).ravel())
    text = on_distinct(
        pd.Series(block.view(f"S{field.length}").ravel(), dtype=object),
        lambda cells: as_text(cells.map(lambda cell: decode_cell(cell, encoding, request))),
    )
    if field.type == "L":
        return text.str.upper().map({"T": 1.0, "Y": 1.0, "F": 0.0, "N": 0.0})
    if field.type == "D":
        return text.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", regex=True)
    if field.type not in "NF":
        return text
    text = text.mask(text.str.fullmatch(r"[*.]+"))  # how dBase writes an empty number
    if not text.str.contains("[.,]").any():
        return text
    try:
        return text.str.replace(",", ".").astype(float)
    except ValueError:
        return text  # whose stray cell is named if it is read as numbers


def typed_table(
    request: Request,
    kind: str,
    header: list[str],
    columns: Mapping[str, pd.Series],
    rows: int,
    labels: Mapping[str, Mapping[object, str]] | None = None,
    short_floats: Mapping[str, int] | None = None,
) -> RawTable:
    cells = pd.DataFrame({name: _cells(each) for name, each in columns.items()}, index=range(rows))
    cells.index += 1
    names = [tidy_name(name) for name in header]
    singles = {name: SINGLE_LIMIT for name, each in columns.items() if each.dtype == np.float32}
    limits = {
        name: limit for name, limit in (short_floats or {}).items() if cells[name].dtype == float
    }
    return RawTable(
        request.file,
        request.read,
        kind,
        names,
        cells,
        labels or {},
        short_floats=singles | limits,
        doubtful_header=is_nameless(names, request),
    )


def _cells(values: pd.Series) -> pd.Series:
    if values.dtype == np.float32:
        return as_typed(values)
    numeric = ("floating", "integer", "mixed-integer-float", "boolean", "empty")
    is_numeric = pd.api.types.infer_dtype(values) in numeric
    return values.astype(float) if is_numeric else as_text(values)
