"""Tell a table from what surrounds it: titles above, empty rows within, notes below."""

import re
from collections.abc import Mapping, Sequence

from panelsae.reading.limits import ROWS_ABOVE_HEADER
from panelsae.reading.names import name_key
from panelsae.reading.raw import Request, is_no_value

Row = Sequence[str]
MOST_NOTES = 50

_NUMBER = re.compile(r"[-+]?[\d.,]*\d[\d.,]*")
_NOTE_WORDS = r"(sources?|notes?|sumber|catatan|keterangan|ket|fuentes?|notas?)"
_NOTE_START = re.compile(rf"\W*{_NOTE_WORDS}(\W\w+)?\s*:", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*#]|\(?\d\)")


def find_header(rows: Sequence[Row], request: Request) -> tuple[int, int]:
    """The position of the row of column names, and how many of the wanted names it holds."""
    if stated := request.read.header_row:
        if stated > len(rows):
            raise request.error(f"has no row {stated}.", "Correct `read.header_row`.")
        return stated - 1, _matches(rows[stated - 1], request)
    rows = rows[: ROWS_ABOVE_HEADER + 1]
    matches = [_matches(row, request) for row in rows]
    widths = [len(_filled(row)) for row in rows]
    if max(matches, default=0):
        # A title or a line of metadata may hold one wanted word too; the header is the wider.
        best = max(range(len(rows)), key=lambda at: (matches[at], widths[at], -at))
        return best, matches[best]
    wide = (at for at, width in enumerate(widths) if 3 * width > 2 * max(widths))
    return next(wide, 0), 0


def may_be_record(header: Row, below: Sequence[Row], request: Request) -> bool:
    """Whether the row taken for the column names is more like the rows `below` than unlike them."""
    alike = unlike = 0
    for at, cell in enumerate(header):
        name = cell.strip()
        column = [row[at].strip() for row in below if at < len(row)]
        column = [text for text in column if not is_no_value(text)]
        is_coded = _shape(name) != name and _shape(name) in map(_shape, column)
        if name and (name in column or is_coded or not re.search(r"[^\W\d]", name)):
            alike += 1
        elif not is_no_value(name):
            unlike += bool(column) and all(_NUMBER.fullmatch(text) for text in column)
    # One wanted name proves little: `urban` is also a value.
    matches = _matches(header, request)
    if matches > 1:
        return alike > 0 and unlike == 0
    return unlike <= 2 * alike


def is_nameless(header: Row, request: Request) -> bool:
    """For a format that stores names: converted from a file without them, it holds a record's."""
    has_numbers = any(name and not re.search(r"[^\W\d]", name) for name in header)
    return has_numbers and _matches(header, request) < 2


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", text)


def rows_to_skip(sparse: Mapping[int, Row], last: int, width: int) -> set[int]:
    """Which of the `sparse` rows, by row number, are empty, or notes after the last record."""
    skipped = {number for number, row in sparse.items() if not _filled(row)}
    foot = last
    while foot in sparse:
        foot -= 1
    notes: set[int] = set()
    for number in range(foot + 1, last + 1):
        if number in skipped:
            continue
        if _is_note(_filled(sparse[number]), width, number - 1 in skipped or bool(notes)):
            notes.add(number)
        else:
            notes.clear()
    return skipped | notes


def _is_note(cells: list[str], width: int, set_apart: bool) -> bool:
    """A record that was cut short must never pass for a note."""
    if _NOTE_START.match(cells[0]):
        return True
    if len(cells) >= width or not re.search(r"[^\W\d]{2}", cells[0]):
        return False
    is_prose = len(cells[0].split()) > 3 or ": " in cells[0] or bool(_FOOTNOTE.match(cells[0]))
    return (set_apart or is_prose) and not any(_NUMBER.fullmatch(cell) for cell in cells)


def _filled(row: Row) -> list[str]:
    return [text for cell in row if (text := cell.strip(" \t\r\n\x1a\xa0"))]


def _matches(row: Row, request: Request) -> int:
    return len(request.keys.intersection(name_key(cell) for cell in set(row)))
