"""CSV and its kin. Arrow parses the file; this module finds the table in it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute
from pyarrow import csv as arrow_csv

from panelsae.errors import InputError
from panelsae.files import ends_a_line
from panelsae.reading import limits
from panelsae.reading.formats.encodings import as_utf8, blocks_of
from panelsae.reading.formats.margins import (
    MOST_NOTES,
    Row,
    find_header,
    may_be_record,
    rows_to_skip,
)
from panelsae.reading.names import tidy_name
from panelsae.reading.raw import RawTable, Request, as_text
from panelsae.reading.validation import in_rows

_DELIMITERS = ",;\t|"
_MOST_RAGGED_ROWS = 10_000
_RAGGED_REMEDY = (
    "Export the file again. Put quotes around any value that holds the delimiter; "
    "if that was misjudged, set `read.delimiter` or `read.header_row`."
)


@dataclass(frozen=True)
class _Shape:
    """`header_row` counts rows, and `header_lines` lines, which a quoted line break sets apart."""

    delimiter: str
    header: list[str]
    header_row: int
    header_lines: int
    is_doubtful: bool


def load_delimited(path: Path, request: Request, scratch: Path) -> RawTable:
    path = as_utf8(path, request, scratch)
    return _load(path, _find_shape(_head(path, request), request), request)


def delimited_pieces(path: Path, request: Request, scratch: Path) -> Iterator[RawTable]:
    """Each is written out under the file's own header, and so gets every check of a whole file."""
    path, piece = as_utf8(path, request, scratch), scratch / "piece.txt"
    shape = _find_shape(_head(path, request), request)
    with path.open(encoding="utf-8-sig", newline="") as stream:
        header = "".join(islice(iter(stream.readline, ""), shape.header_lines))
        while text := stream.read(limits.PIECE_BYTES):
            # To the end of a line that is not within quotes, unless one was left open.
            rest, quotes = "", text.count('"')
            while len(rest) < limits.LINE_BYTES and (line := stream.readline(limits.LINE_BYTES)):
                rest, quotes = rest + line, quotes + line.count('"')
                if quotes % 2 == 0:
                    break
            piece.write_text(header + text + rest, encoding="utf-8", newline="")
            raw = _load(piece, shape, request)
            yield raw
            shape = replace(shape, header_row=shape.header_row + len(raw.cells) + raw.skipped_rows)


def _load(path: Path, shape: _Shape, request: Request) -> RawTable:
    chosen = request.select(shape.header)
    parser = _Parser(path, shape, request)
    cells = parser.read(sorted({0, *chosen}))
    parser.check_quotes(cells.index)
    sparse = parser.ragged | parser.doubtful_rows(cells)
    last = shape.header_row + len(cells) + len(parser.ragged)
    skipped = rows_to_skip(sparse, last, len(shape.header))
    if broken := sorted(set(parser.ragged) - skipped):
        raise _ragged(request, shape, broken, last)
    cells = cells[list(chosen)].rename(columns=chosen)
    if (is_skipped := cells.index.isin(skipped)).any():
        cells = cells[~is_skipped]
    header = [tidy_name(name) for name in shape.header]
    abrupt = last not in skipped and not ends_a_line(path)
    return RawTable(
        request.file,
        request.read,
        "text",
        header,
        cells,
        skipped_rows=len(skipped),
        ends_abruptly=abrupt,
        doubtful_header=shape.is_doubtful,
    )


def _count_lines(path: Path) -> int:
    with path.open(encoding="utf-8") as stream:  # which gives every kind of line end as one
        ends = sum(block.count("\n") for block in iter(lambda: stream.read(2**22), ""))
    return ends + (not ends_a_line(path))


def _head(path: Path, request: Request) -> str:
    """The file's first whole lines."""
    with path.open(encoding="utf-8-sig", newline="") as stream:
        count = (request.read.header_row or limits.ROWS_ABOVE_HEADER) + 20
        lines = list(islice(iter(lambda: stream.readline(limits.LINE_BYTES), ""), count))
    _check_lengths(lines, request)
    if not any(line.strip() for line in lines):
        raise request.error("is empty.", "Copy or export the file again.")
    return "".join(lines)


def _check_lengths(lines: Iterable[str], request: Request) -> None:
    for number, line in enumerate(lines, 1):
        if len(line) >= limits.LINE_BYTES:
            limit = f"the limit of {limits.LINE_BYTES:,} characters"
            cause = f"has a line longer than {limit}: line {number}."
            raise request.error(cause, "Save it with one line for each record.")


def _find_shape(head: str, request: Request) -> _Shape:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))
    declared = re.match(r'"?sep=(.)', head, re.IGNORECASE)
    candidates = request.read.delimiter or (declared[1] if declared else _DELIMITERS)
    scored = [_scored_shape(head, delimiter, request) for delimiter in candidates]
    return max(scored, key=lambda pair: pair[0])[1]


def _scored_shape(head: str, delimiter: str, request: Request) -> tuple[tuple[int, int], _Shape]:
    reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows, ends = [], []
    try:
        for row in reader:
            rows.append(row)
            ends.append(reader.line_num)
    except csv.Error:  # a field beyond the module's limit: this is not the delimiter
        rows.append([""])
        ends.append(reader.line_num)
    at, matches = find_header(rows, request)
    header, below = rows[at], [row for row in rows[at + 1 :] if row]
    width = Counter(map(len, below)).most_common(1)[0][0] if below else len(header)
    # Some programs end the header with a delimiter, and some every other line.
    spare = header[width:] + [cell for row in below for cell in row[len(header) : width]]
    if not any(cell.strip() for cell in spare):
        header = (header + [""] * width)[:width]
    fitting = sum(len(row) == len(header) for row in below) + 1
    shape = _Shape(delimiter, header, at + 1, ends[at], may_be_record(header, below[:20], request))
    return (matches, fitting * (len(header) - 1)), shape


class _Parser:
    """Reads columns by position. Rows of another width are kept apart in `ragged`."""

    def __init__(self, path: Path, shape: _Shape, request: Request) -> None:
        self._path, self._shape, self._request = path, shape, request
        self.ragged: dict[int, Row] = {}

    def read(self, positions: list[int]) -> pd.DataFrame:
        try:
            table = arrow_csv.read_csv(self._source(), **self._options(positions))
        except pa.ArrowInvalid:
            if self.ragged:
                raise _ragged(self._request, self._shape, sorted(self.ragged), 0) from None
            if self._path.stat().st_size > limits.LINE_BYTES:
                raise self._overlong() from None
            raise self._request.error(
                "is empty: it has no rows of data.", "Export it again."
            ) from None
        numbers = self._shape.header_row + 1 + np.arange(table.num_rows + len(self.ragged))
        index = pd.Index(numbers[~np.isin(numbers, list(self.ragged))])
        stored = dict(zip(positions, table.columns, strict=True))
        del table  # so that each column's memory is free as soon as it is trimmed
        columns = {at: _trimmed(stored.pop(at)) for at in positions}
        return pd.DataFrame(columns).set_axis(index)

    def _overlong(self) -> InputError:
        with self._path.open(encoding="utf-8", newline="") as stream:
            _check_lengths(iter(lambda: stream.readline(limits.LINE_BYTES), ""), self._request)
        cause = (
            f"has a record longer than the limit of {limits.LINE_BYTES:,} characters, "
            "as when a quote is left open."
        )
        return self._request.error(cause, "Close or remove the quote.")

    def doubtful_rows(self, cells: pd.DataFrame) -> dict[int, Row]:
        """Every cell of the rows that may be empty or notes, which the few loaded cannot tell."""
        is_blank = cells.isna().all(axis=1).to_numpy()
        foot = cells.iloc[np.flatnonzero(~is_blank)[-MOST_NOTES:], 0].fillna("")
        notes = foot.index[(foot == "") | foot.str.contains(r"[ :*#]|^\D+$")]
        wanted = is_blank | cells.index.isin(notes)
        rows: list[Row] = []
        for span, batch in self._whole_batches() if wanted.any() else ():
            picked = batch.filter(wanted[span])
            rows += zip(*(column.fill_null("").to_pylist() for column in picked), strict=True)
        return dict(zip(cells.index[wanted], rows, strict=True))

    def check_quotes(self, index: pd.Index) -> None:
        """A stray quote makes one cell of all the rows up to the next, and they would be lost."""
        shape = self._shape
        rows_read = shape.header_lines + len(index) + len(self.ragged)
        has_quotes = any(b'"' in block for block in blocks_of(self._path))
        if not has_quotes or _count_lines(self._path) <= rows_read:
            return
        least = min(max(len(shape.header) - 1, 1), 100)
        swallowed = rf"[\r\n](?:[^\r\n]*{re.escape(shape.delimiter)}){{{least}}}"
        for span, batch in self._whole_batches():
            for column in batch:
                found = compute.match_substring_regex(column.fill_null(""), swallowed).to_numpy(
                    False
                )
                if len(rows := index[span][found]):
                    cause = f"a quote is left open {in_rows(rows)}, and swallows the rows below."
                    raise self._request.error(cause, "Close or remove the quote.")

    def _whole_batches(self) -> Iterator[tuple[slice, Any]]:
        start = 0
        options = self._options(list(range(len(self._shape.header))))
        for batch in arrow_csv.open_csv(self._source(), **options):
            yield slice(start, start + len(batch)), batch
            start += len(batch)

    def _source(self) -> Any:
        return pa.input_stream(str(self._path), compression=None)

    def _options(self, positions: list[int]) -> dict[str, Any]:
        names = [str(at) for at in positions]
        return {
            "read_options": arrow_csv.ReadOptions(
                column_names=[str(at) for at in range(len(self._shape.header))],
                skip_rows=self._shape.header_lines,
                block_size=4 * limits.LINE_BYTES,
                use_threads=False,
            ),
            "parse_options": arrow_csv.ParseOptions(
                delimiter=self._shape.delimiter,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=self._set_aside,
            ),
            "convert_options": arrow_csv.ConvertOptions(
                include_columns=names,
                column_types=dict.fromkeys(names, pa.large_string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        }

    def _set_aside(self, row: Any) -> str:
        shape = self._shape
        number = row.number - shape.header_lines + shape.header_row
        # Text that spans lines is no note: it follows a quote that was left open.
        is_line = "\n" not in row.text.strip() or row.text.count('"') % 2 == 0
        self.ragged[number] = row.text.replace('"', "").split(shape.delimiter) if is_line else ["0"]
        return "skip" if len(self.ragged) < _MOST_RAGGED_ROWS else "error"


def _trimmed(column: Any) -> pd.Series:
    cells: pd.Series = column.to_pandas().astype("str")
    # Spaces, quotes and, as signed bytes, all beyond ASCII lie below #. Most columns have none.
    contents = (np.frombuffer(chunk.buffers()[2] or b"", np.int8) for chunk in column.chunks)
    if not any((content < ord("#")).any() for content in contents):
        return cells
    cells = as_text(cells)
    # Arrow takes a quote for a quote only straight after the delimiter.
    if cells.str.startswith('"').any():
        return as_text(cells.str.replace(r'^"([^"]*)"$', r"\1", regex=True))
    return cells


def _ragged(request: Request, shape: _Shape, rows: list[int], last: int) -> InputError:
    cause = f"does not have the header's {len(shape.header)} columns {in_rows(rows)}."
    if len(rows) >= _MOST_RAGGED_ROWS:
        cause += f" Reading stopped at the limit of {_MOST_RAGGED_ROWS:,} such rows."
    if shape.is_doubtful and not request.read.header_row:
        limit = limits.ROWS_ABOVE_HEADER
        cause += f" No row of column names was found within the limit of {limit} rows."
    if rows == [last]:
        cause += " That is its last row, so it is a stray line, or the file is truncated."
    return request.error(cause, _RAGGED_REMEDY)
