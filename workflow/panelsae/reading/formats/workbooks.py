"""Spreadsheets: xlsx, xls and ods."""

import zlib
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from panelsae.errors import listing
from panelsae.reading.formats.margins import MOST_NOTES, find_header, may_be_record, rows_to_skip
from panelsae.reading.formats.xlsx import Sheet, prepared
from panelsae.reading.limits import ROWS_ABOVE_HEADER
from panelsae.reading.names import find_name, tidy_name
from panelsae.reading.raw import RawTable, Request, as_text, cell_text
from panelsae.reading.validation import in_rows


def load_workbook(path: Path, request: Request) -> RawTable:
    sheet, layout = _open(path, request)
    rows = sheet.to_python(skip_empty_area=False)
    at, _ = find_header(_top(sheet, request), request)
    _fill_merged_cells(rows, sheet.merged_cell_ranges or [], at, layout)
    header = _texts(rows[at])
    body = dict(enumerate(rows[at + 1 :], at + 2))
    filled = [number for number, row in body.items() if any(map(_is_filled, row))]
    sparse = {number: _texts(body[number]) for number in body.keys() - filled[:-MOST_NOTES]}
    skipped = rows_to_skip(sparse, len(rows), sum(map(bool, header)))
    body = {
        layout.rows.get(number - 1, number - 1) + 1: row
        for number, row in body.items()
        if number not in skipped
    }
    _refuse_stray_cells(header, body, layout, request)
    chosen = request.select(header)
    columns = {
        name: _column([row[position] for row in body.values()]) for position, name in chosen.items()
    }
    below = [_texts(row) for row in islice(body.values(), 20)]
    return RawTable(
        request.file,
        request.read,
        "workbook",
        [tidy_name(name) for name in header],
        pd.DataFrame(columns, index=range(len(body))).set_axis(pd.Index(list(body))),
        skipped_rows=len(skipped),
        percentages=_percentages(layout, chosen),
        doubtful_header=may_be_record(header, below, request),
    )


def _open(path: Path, request: Request) -> tuple[Any, Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        content, layouts = prepared(path, request.read.header_row or 0)
        sheet = _choose_sheet(CalamineWorkbook.from_filelike(content), request)
    except PasswordError:
        raise request.error("is locked with a password.", "Save it without one.") from None
    except (CalamineError, zlib.error):
        raise request.damaged("a workbook, unless a password locks it") from None
    return sheet, layouts.get(sheet.name, Sheet())


def _percentages(layout: Sheet, chosen: dict[int, str]) -> dict[str, set[int]] | None:
    if layout.percentages is None:
        return None
    return {
        name: {row + 1 for row in layout.percentages.get(layout.columns.get(at, at), ())}
        for at, name in chosen.items()
    }


def _refuse_stray_cells(
    header: list[str], body: dict[int, list[Any]], layout: Sheet, request: Request
) -> None:
    """Far below the table, a lone cell would pass for a record that lacks nearly everything."""
    far = [row + 1 for row in layout.rows.values() if row + 1 in body]
    if sum(map(bool, header)) > 2 and (
        stray := [row for row in far if sum(map(_is_filled, body[row])) == 1]
    ):
        cause = f"has a stray cell far below its table, {in_rows(stray)}."
        raise request.error(cause, "Delete it; Ctrl+End leads to a sheet's last cell.")


def _choose_sheet(book: Any, request: Request) -> Any:
    remedy = "Name the one to read with `read: {sheet: NAME}`."
    names = book.sheet_names
    if wanted := request.read.sheet:
        if not (name := find_name(wanted, names)):
            raise request.error(f"has no sheet '{wanted}', only {listing(names)}.", remedy)
        names = [name]
    sheets = [sheet for sheet in map(book.get_sheet_by_name, names) if sheet.height]
    if not sheets:
        raise request.error("is empty.", "Export the file again.")
    shortest = request.read.header_row or 0
    sheets = [sheet for sheet in sheets if sheet.end[0] >= shortest] or sheets
    matches = [find_header(_top(sheet, request), request)[1] for sheet in sheets]
    best = [sheet for sheet, count in zip(sheets, matches, strict=True) if count == max(matches)]
    if len(best) > 1 and max(matches):
        tied = listing(sheet.name for sheet in best)
        raise request.error(f"has the wanted columns on several sheets: {tied}.", remedy)
    return max(best, key=lambda sheet: sheet.height)


def _top(sheet: Any, request: Request) -> list[list[str]]:
    count = request.read.header_row or ROWS_ABOVE_HEADER + 1
    return [_texts(row) for row in sheet.to_python(skip_empty_area=False, nrows=count)]


def _fill_merged_cells(
    rows: list[list[Any]], ranges: list[Any], header: int, layout: Sheet
) -> None:
    """A province's code merged down over its districts belongs to each of them."""
    new_rows = {true: at for at, true in layout.rows.items()}
    new_columns = {true: at for at, true in layout.columns.items()}
    for (first, column), (last, right) in ranges:
        top, left = new_rows.get(first, first), new_columns.get(column, column)
        if column == right and left < len(rows[0]) and header < top < len(rows):
            for row in rows[top + 1 : top + 1 + last - first]:
                row[left] = rows[top][left]


def _is_filled(cell: object) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _texts(row: list[Any]) -> list[str]:
    return [cell_text(cell).strip() for cell in row]


def _column(cells: list[Any]) -> pd.Series:
    values = [
        float(cell) if isinstance(cell, int | float) else cell_text(cell).strip() or None
        for cell in cells
    ]
    kinds = {type(value) for value in values if value is not None}
    if kinds == {str}:
        return as_text(pd.Series(values, dtype="str"))
    return pd.Series(values, dtype=object if str in kinds else float)
