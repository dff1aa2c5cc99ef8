"""The cells around a row's name, each tagged under the heads of its row and its column.

WeasyPrint sets the name in one cell as wide as the table. So it still wraps the name, breaks the
pages, and draws the rules and the backgrounds.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import Any

import pydyf

from panelsae.documents.charts.canvas import FALL, INK, MUTED, WIDTH
from panelsae.documents.direct.lettering import Lettering, is_plain
from panelsae.documents.direct.objects import added, resolved
from panelsae.documents.direct.tagged_page import TaggedPage
from panelsae.documents.printed_tables import Row, Table

_PIXELS_IN_MM, _PIXELS_IN_POINT = 96 / 25.4, 96 / 72
# As style.css has them. A test compares the two ways of setting a table.
_PADDING = 1.2
_LOOKS = {
    "": (400, INK),
    "lead": (600, INK),
    "rise": (600, "#b04608"),
    "fall": (600, FALL),
    **dict.fromkeys(("quiet", "unclear", "untested"), (400, MUTED)),
}
# A longer name could make a row that is taller than a page, and so is split.
_LONGEST_NAME = 300


@dataclass(frozen=True)
class LoneNames:
    """The `rows` of a table of which the template is to set only the name, in column `position`.

    `before` and `after` are that cell's padding, in millimetres.
    """

    rows: frozenset[int] = frozenset()
    position: int = 0
    before: float = 0
    after: float = 0


@dataclass(frozen=True)
class _Cell:
    """A label begins, and a figure ends, `offset` pixels to the right of the name's beginning."""

    text: str
    column: int
    offset: float
    size: float
    weight: int
    colour: str


class FigureCells:
    def __init__(self) -> None:
        self._rows: list[list[_Cell]] = []

    def take(self, table: Table, shares: Sequence[float], size: float) -> LoneNames:
        """Only from a table of labels, if any, then names and then figures."""
        kinds = [column.kind for column in table.columns]
        name, figures = kinds.count("label"), kinds.count("number")
        if not figures or kinds != [*["label"] * name, "name", *["number"] * figures]:
            return LoneNames()
        edges = [0, *accumulate(WIDTH * share / sum(shares) for share in shares)]
        places = {column: edges[column] for column in range(name)}
        places |= {
            column: edges[column + 1] - 2 * _PADDING for column in range(name + 1, len(kinds))
        }
        offsets = {column: (at - edges[name]) * _PIXELS_IN_MM for column, at in places.items()}
        taken = {
            number: cells
            for number, row in enumerate(table.rows)
            if (cells := _cells(row, name, offsets, size * _PIXELS_IN_POINT))
        }
        self._rows += taken.values()
        before, after = edges[name] + _PADDING, WIDTH - edges[name + 1] + _PADDING
        return LoneNames(frozenset(taken), name, round(before, 3), round(after, 3))

    def draw(self, pdf: Any, lettering: Lettering) -> None:
        on_page = defaultdict(list)
        for row, cells in zip(list(_lone_names(pdf)), self._rows, strict=True):
            on_page[row["Pg"]].append((row, cells))
        for reference, rows in on_page.items():
            page = TaggedPage(pdf, reference)
            for body, members in groupby(rows, lambda pair: pair[0]["P"]):
                heads = _column_heads(pdf, resolved(pdf, body))
                for row, cells in members:
                    _fill(pdf, page, row, cells, heads, lettering)
            page.close()


def _cells(row: Row, name: int, offsets: dict[int, float], size: float) -> list[_Cell]:
    """None of a row that has anything unusual."""
    if len(row.cells[name]) > _LONGEST_NAME or not row.cells[name][:1].isalnum():
        return []
    cells = []
    for column, offset in offsets.items():
        if (look := _LOOKS.get(row.styles.get(column, ""))) is None:
            return []
        text, weight = row.cells[column], 600 if row.kind else look[0]
        if not is_plain(text, weight):
            return []
        cells.append(_Cell(text, column, offset, size, weight, look[1]))
    return cells


def _lone_names(pdf: Any) -> Iterator[Any]:
    """The rows of the structure tree that begin with a wide head, in reading order."""
    for element in pdf.objects:
        if isinstance(element, dict) and element.get("S") == "/TR":
            first = resolved(pdf, element["K"][0])
            if first["S"] == "/TH" and "ColSpan" in first["A"]:
                yield element


def _column_heads(pdf: Any, body: Any) -> list[str]:
    table = resolved(pdf, body["P"])
    parts = (resolved(pdf, part) for part in table["K"])
    (head,) = (part for part in parts if part["S"] == "/THead")
    return [_id(resolved(pdf, cell)) for cell in resolved(pdf, head["K"][-1])["K"]]


def _id(head: Any) -> str:
    return str(head["ID"].data.decode())


def _fill(
    pdf: Any, page: TaggedPage, row: Any, cells: list[_Cell], heads: list[str], lettering: Lettering
) -> None:
    """The cells go right beside the name, so that a copy of the page reads row by row."""
    name = resolved(pdf, row["K"][0])
    if not name["A"].pop("ColSpan") == len(heads) == len(cells) + 1:
        raise RuntimeError("the rows of the PDF's tables are not those that were handed over")
    lines = [resolved(pdf, line)["K"][0] for line in name["K"]]
    (x, y), row_head = page.origin(lines[0]), _id(name)
    place = f"/Pg {row['Pg'].decode()}/P {row.reference.decode()}"
    for cell in cells:
        mark = page.next_mark if cell.text else ""
        element = _Written(
            f"<</Type /StructElem/S /TD/K [{mark}]{place}"
            f"/A <</O /Table/Headers [{row_head} {heads[cell.column]}]>>>>"
        )
        row["K"].insert(cell.column, added(pdf, element))
        if not cell.text:
            continue
        written = cell.text, (x + cell.offset, y), cell.size, cell.weight, cell.colour
        if cell.offset < 0:
            page.put_before(lines[0], element, lettering.write(*written, "left"))
        else:
            page.put_after(lines[-1], element, lettering.write(*written, "right"))


class _Written(pydyf.Object):  # type: ignore[misc]
    """An object as its text: thousands of nested dictionaries are slow to write out."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    @property
    def data(self) -> bytes:
        return self._text.encode()
