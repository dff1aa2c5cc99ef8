"""What calamine does not tell of an xlsx file: which cells are percentages, and which lie far out.

It makes a sheet one block up to its last cell, so one space in Z1048576 would cost a gigabyte.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*>")
_ADDRESS = re.compile(rb"""(\sr=["'])([A-Z]+)(\d+)""")
_UNADDRESSED_CELL = re.compile(rb"<(?:\w+:)?c(?![^>]*\sr=)[\s/>]")
_BUILT_IN_PERCENTAGES = ("9", "10")
# In a number format, these are plain text: 0.0"%" shows 5.2 as 5.2%.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]')
_FREE_CELLS = 100_000
_WIDEST_GAP = 100


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0. `rows` and `columns` give the true place of each moved one."""

    percentages: dict[int, set[int]] | None = None
    rows: dict[int, int] = field(default_factory=dict)
    columns: dict[int, int] = field(default_factory=dict)


def prepared(path: Path, fixed_rows: int) -> tuple[io.BytesIO, dict[str, Sheet]]:
    """The workbook with its wide gaps closed, but for those in the `fixed_rows`, and its sheets."""
    content = io.BytesIO(path.read_bytes())
    try:
        with zipfile.ZipFile(path) as archive:
            styles = _percentage_styles(archive)
            sheets, rewritten = {}, {}
            for name, member in _sheet_members(archive).items():
                xml = archive.read(member)
                if _UNADDRESSED_CELL.search(xml):  # whose place follows from the cells before it
                    sheets[name] = Sheet(None if styles else {})
                    continue
                rows, columns = _closed_gaps(xml, fixed_rows)
                sheets[name] = Sheet(_percentages(xml, styles), _inverse(rows), _inverse(columns))
                if rows or columns:
                    rewritten[member] = _moved(xml, rows, columns)
            return (_replaced(archive, rewritten) if rewritten else content), sheets
    except (KeyError, zipfile.BadZipFile, ElementTree.ParseError):  # another kind of workbook
        return content, {}


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    members = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in links
    }
    return {
        sheet.attrib["name"]: members[value]
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and members.get(value) in archive.namelist()
    }


def _percentage_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    is_percentage = dict.fromkeys(_BUILT_IN_PERCENTAGES, True) | {
        each.attrib["numFmtId"]: "%" in _LITERAL.sub("", each.get("formatCode", ""))
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return [at for at, style in used if is_percentage.get(style.get("numFmtId", ""))]


def _percentages(xml: bytes, styles: list[int]) -> dict[int, set[int]]:
    """For each column, the rows of its numbers that are shown as percentages."""
    found = defaultdict(set)
    styled = re.compile(rf"""\ss=["']({"|".join(map(str, styles))})["']""".encode())
    for tag in _CELL.findall(xml) if styles else ():
        is_number = not tag.endswith(b"/>") and not re.search(rb"""\st=["'][^n]""", tag)
        if is_number and styled.search(tag) and (address := _ADDRESS.search(tag)):
            found[_column_number(address[2])].add(int(address[3]) - 1)
    return dict(found)


def _closed_gaps(xml: bytes, fixed_rows: int) -> tuple[dict[int, int], dict[int, int]]:
    """New places for rows and for columns; none where the sheet is dense enough as it is."""
    letters = set(re.findall(rb"""\sr=["']([A-Z]{2,3})\d""", xml))
    width = max(map(_column_number, letters), default=26)
    last = _ADDRESS.findall(xml, max(xml.rfind(b"v>") - 2**12, 0)) or _ADDRESS.findall(xml)
    height = max((int(row) for _, _, row in last), default=0)
    if width * height < max(_FREE_CELLS, len(xml) // 2):
        return {}, {}
    filled = (tag for tag in _CELL.findall(xml) if not tag.endswith(b"/>"))
    addresses = [address for tag in filled if (address := _ADDRESS.search(tag))]
    rows = _moves((int(address[3]) - 1 for address in addresses), fixed_rows)
    return rows, _moves(map(_column_number, {address[2] for address in addresses}), 0)


def _moves(used: Iterable[int], fixed: int) -> dict[int, int]:
    """One empty line is left of each wide gap, since that is what sets a note apart."""
    moves, shift, before = {}, 0, max(fixed - 1, -1)
    for at in sorted(place for place in set(used) if place >= fixed):
        shift += at - before - 2 if at - before > _WIDEST_GAP else 0
        before = at
        if shift:
            moves[at] = at - shift
    return moves


def _moved(xml: bytes, rows: dict[int, int], columns: dict[int, int]) -> bytes:
    def address(found: re.Match[bytes]) -> bytes:
        column, row = _column_number(found[2]), int(found[3]) - 1
        return b"%b%b%d" % (found[1], _letters(columns.get(column, column)), rows.get(row, row) + 1)

    return _CELL.sub(
        lambda tag: b"" if tag[0].endswith(b"/>") else _ADDRESS.sub(address, tag[0]), xml
    )


def _replaced(archive: zipfile.ZipFile, members: dict[str, bytes]) -> io.BytesIO:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, members.get(name) or archive.read(name))
    content.seek(0)
    return content


def _inverse(moves: dict[int, int]) -> dict[int, int]:
    return {new: old for old, new in moves.items()}


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _letters(column: int) -> bytes:
    higher, last = divmod(column, 26)
    return (_letters(higher - 1) if higher else b"") + bytes([ord("A") + last])
