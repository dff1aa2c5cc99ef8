"""Text in which each column has its positions on the line, as a layout gives them."""

import codecs
import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from panelsae.errors import InputError, Problem
from panelsae.reading import limits
from panelsae.reading.dictionaries.fields import Dictionary, Field, refusal
from panelsae.reading.formats.encodings import as_utf8
from panelsae.reading.formats.line_lengths import check_fit, measure_lines
from panelsae.reading.names import tidy_name
from panelsae.reading.numbers import parse_numbers
from panelsae.reading.raw import RawTable, Request, as_text, is_no_value, numeric_codes, on_distinct
from panelsae.reading.validation import in_rows

logger = logging.getLogger("panelsae")

_BLOCK_BYTES = 2**23


def refuse_without_layout(path: Path, request: Request) -> None:
    """Long lines of digits that nothing separates have no other reading."""
    with path.open(encoding="latin-1") as stream:
        head = islice(iter(lambda: stream.readline(limits.LINE_BYTES), ""), 20)
        lines = [line.rstrip("\n") for line in head if line.strip(" \n\x1a")]
    if request.read.delimiter or request.read.header_row or not lines:
        return
    is_even = len(lines) > 2 and len(set(map(len, lines))) == 1
    marks = [line.replace(" ", "") for line in lines]
    if all(
        len(line) >= 8
        and not re.search(r'[\t;|"\0]', line)
        and 15 * line.count(",") < len(line)
        and (6 if is_even else 2) * sum(map(str.isdecimal, mark)) > len(mark)
        and ((is_even and " " in line.strip()) or re.search(r"\d{4}", line))
        for line, mark in zip(lines, marks, strict=True)
    ) and not any(key in request.keys for key in re.split("[, ]+", lines[0].lower())):
        cause = "seems to be a fixed-width file: it has no row of column names, and no separators."
        remedy = (
            "Give its layout, as in `read: {layout: data/layout.csv}` or `init --layout`: a table "
            "of name, start and width, or the office's dictionary for SAS, Stata, SPSS or DDI."
        )
        raise request.error(cause, remedy)


def load_fixed_width(
    path: Path, request: Request, dictionary: Dictionary, scratch: Path
) -> RawTable:
    header, fields = _chosen(dictionary, request)
    text = as_utf8(path, request, scratch)
    encoding = "utf-8" if text == path else _narrow_encoding(request.read.encoding)
    above = request.read.header_row or dictionary.skipped_lines
    lines = measure_lines(_records(text, above, request), encoding, dictionary.end, request)
    rows = lines.length.index
    if rows.empty:
        raise request.error("is empty: it has no rows of data.", "Export the file again.")
    check_fit(lines, dictionary, request)
    records = (line for _, line in _records(text, above, request))
    columns = _cut(records, list(fields.values()), encoding if lines.in_bytes else None, request)
    cells, labels = {}, {}
    for name, each in fields.items():
        place = f"{request.file}, column {name}"
        given = as_text(pd.Series(columns.pop(0).to_pandas().array, rows, "str"))
        cells[name] = _values(given, each, place, request)
        if each.labels:
            labels[name] = _labels(cells[name], each)
    return RawTable(
        request.file,
        request.read,
        "fixed width",
        header,
        pd.DataFrame(cells, index=rows, copy=False),
        labels,
        skipped_rows=int(rows[-1]) - above - len(rows),
        implied={name: 10**each.decimals * each.divisor for name, each in fields.items()},
    )


def _chosen(dictionary: Dictionary, request: Request) -> tuple[list[str], dict[str, Field]]:
    """What is wrong with a column that is not used, such as a second FILLER, stops nothing."""
    by_name: dict[str, Field] = {}
    for each in dictionary.fields:
        name = tidy_name(each.name)
        by_name[name] = replace(each, obstacle="is given twice.") if name in by_name else each
    fields = {name: by_name[name] for name in request.select(list(by_name)).values()}
    for each in fields.values():
        if each.obstacle:
            raise refusal(each.place, f"{each.name} {each.obstacle}")
    return list(by_name), fields


def _narrow_encoding(encoding: str | None) -> str:
    """One in which bytes may have been counted; in Latin-1 they are the characters."""
    is_wide = not encoding or codecs.lookup(encoding).name.startswith("utf")
    return "latin-1" if is_wide else str(encoding)


def _records(path: Path, above: int, request: Request) -> Iterator[tuple[int, str]]:
    with path.open(encoding="utf-8-sig") as stream:
        for number, line in enumerate(iter(lambda: stream.readline(limits.LINE_BYTES), ""), 1):
            if len(line) >= limits.LINE_BYTES:
                cause = f"has a line of over {limits.LINE_BYTES:,} characters: line {number}."
                raise request.error(cause, "Save it with one line for each record.")
            if number > above and (record := line.rstrip("\n\x1a")) and not record.isspace():
                yield number, record


def _cut(
    lines: Iterator[str], fields: Sequence[Field], encoding: str | None, request: Request
) -> list[pa.ChunkedArray]:
    """A block of lines at a time, as a matrix of characters, or with an `encoding` of bytes."""
    end = max((each.end for each in fields), default=1)
    chunks: list[list[pa.Array]] = [[] for _ in fields]
    while block := list(islice(lines, max(_BLOCK_BYTES // end, 1))):
        block = [line[:end] for line in block]
        is_ascii = all(map(str.isascii, block))
        kind = "S" if is_ascii or encoding else "U"
        encoded = [line.encode(encoding) for line in block] if encoding else block
        matrix = np.array(encoded, f"{kind}{end}").view(f"{kind}1").reshape(len(block), end)
        for each, chunk in zip(fields, chunks, strict=True):
            cells = matrix[:, each.start - 1 : each.end].copy().view(f"{kind}{each.width}").ravel()
            if encoding and not is_ascii:
                cells = _decoded(cells, encoding, each, request)
            chunk.append(compute.utf8_trim_whitespace(pa.array(cells).cast(pa.large_string())))
    return [pa.chunked_array(chunks.pop(0), pa.large_string()) for _ in fields]


def _decoded(cells: np.ndarray, encoding: str, field: Field, request: Request) -> np.ndarray:
    try:
        return np.char.decode(cells, encoding)
    except UnicodeError:
        cause = f"does not fit {request.file}: {field.name} starts or ends inside a letter."
        raise refusal(field.place, cause) from None


def _values(text: pd.Series, field: Field, place: str, request: Request) -> pd.Series:
    is_spaced = not field.is_text and text.str.contains(" ", regex=False).any()
    if is_spaced and len(rows := text.index[text.str.fullmatch(r"[\d.,-]+( +[\d.,-]+)+")]):
        cause = (
            f"has blanks between its digits {in_rows(rows)}, so positions {field.start} to "
            f"{field.end} hold parts of two values."
        )
        raise InputError(Problem(place, cause, f"Check these positions: {field.place}."))
    is_scaled = field.decimals or field.divisor > 1
    cells = _scaled(text, field, place, request.read.decimal) if is_scaled else text
    return (
        cells.mask(on_distinct(cells, lambda each: _is_missing(each, field)).eq(1))
        if field.missing
        else cells
    )


def _scaled(text: pd.Series, field: Field, place: str, decimal: str | None) -> pd.Series:
    """As in SAS, SPSS and Stata, a decimal mark that is written overrules the implied one."""
    is_marked = text.str.contains("[.,]")
    mark = decimal or ("." if text.str.contains(r"\.\d").any() else ",")
    written = on_distinct(text, lambda distinct: parse_numbers(distinct, mark))
    is_amount = written.abs() > 0
    if field.decimals and (is_amount & is_marked).any() and (is_amount & ~is_marked).any():
        cause = "%s: only some numbers have a decimal mark. The others get %d implied decimals."
        logger.warning(cause, place, field.decimals)
    numbers = written / np.where(is_marked, 1.0, 10.0**field.decimals) / field.divisor
    words = text[text.notna() & numbers.isna()]
    # Whoever reads the column reports these, unless the config lists them as missing.
    if not all(map(is_no_value, words.unique())):
        return numbers.astype(object).fillna(words)
    return numbers


def _as_numbers(cells: pd.Series) -> pd.Series:
    return cells if cells.dtype == float else parse_numbers(as_text(cells), ".")


def _is_missing(distinct: pd.Series, field: Field) -> pd.Series:
    """A dictionary may give a code with its implied decimals, or as the file holds it."""
    codes = [each for each in field.missing if isinstance(each, str)]
    numbers, listed = _as_numbers(distinct), numeric_codes(codes)
    as_held = [code / 10**field.decimals for code in listed if abs(code) >= 10 ** (field.width - 2)]
    found = distinct.isin(codes) | numbers.isin([code / field.divisor for code in listed + as_held])
    for low, high in (each for each in field.missing if not isinstance(each, str)):
        found |= numbers.between(low / field.divisor, high / field.divisor)
    return found.astype(float)


def _labels(cells: pd.Series, field: Field) -> dict[object, str]:
    """By the code as the cells spell it, which may be 01 for the dictionary's 1."""
    codes = pd.Series(list(field.labels), dtype="str")
    distinct = pd.Series(cells.dropna().unique())
    spelled = dict(zip(_as_numbers(distinct), distinct, strict=True))
    return {
        code if code in distinct.array else spelled.get(number, code): field.labels[code]
        for code, number in zip(codes, _as_numbers(codes), strict=True)
    }
