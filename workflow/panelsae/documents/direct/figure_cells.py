"""The figures that follow a row's name, each a tagged cell under the heads of its row and column.

WeasyPrint sets the name, and one empty cell across the figures' columns. So it still breaks the
pages, and draws the rules and the backgrounds.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import pydyf

from panelsae.documents.charts.canvas import FALL, INK, MUTED, WIDTH
from panelsae.documents.direct.lettering import Lettering, is_plain
from panelsae.documents.direct.objects import added, put_for, resolved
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
class _Figure:
    """It ends `offset` pixels to the right of where its row's name begins."""

    text: str
    offset: float
    size: float
    weight: int
    colour: str


class FigureCells:
    def __init__(self) -> None:
        self._rows: list[list[_Figure]] = []

    def take(self, table: Table, shares: Sequence[float], size: float) -> list[int]:
        """For each row, how many of its last cells the template is to leave as one empty cell."""
        kinds = [column.kind for column in table.columns]
        first = kinds.index("name") + 1 if kinds.count("name") == 1 else len(kinds)
        if len(kinds) - first < 2 or set(kinds[first:]) != {"number"}:
            return [0] * len(table.rows)
        edges = list(accumulate(WIDTH * share / 100 for share in shares[first - 1 :]))[1:]
        offsets = [(edge - 2 * _PADDING) * _PIXELS_IN_MM for edge in edges]
        rows = [_figures(row, first, offsets, size * _PIXELS_IN_POINT) for row in table.rows]
        self._rows += filter(None, rows)
        return [len(row) for row in rows]

    def draw(self, pdf: Any, lettering: Lettering) -> None:
        on_page = defaultdict(list)
        for row, figures in zip(list(_unfilled_rows(pdf)), self._rows, strict=True):
            on_page[row["Pg"]].append((row, figures))
        for reference, rows in on_page.items():
            page = _Page(pdf, reference)
            # From the last, so that what is put in moves no name that is still to come.
            for row, figures in reversed(rows):
                _fill(pdf, page, row, figures, lettering)


def _figures(row: Row, first: int, offsets: list[float], size: float) -> list[_Figure]:
    """None of a row that has anything unusual."""
    name, figures = row.cells[first - 1], []
    if len(name) > _LONGEST_NAME or not name[:1].isalnum():
        return []
    for position, (text, offset) in enumerate(zip(row.cells[first:], offsets, strict=True), first):
        if (look := _LOOKS.get(row.styles.get(position, ""))) is None:
            return []
        weight = 600 if row.kind else look[0]
        if not is_plain(text, weight):
            return []
        figures.append(_Figure(text, offset, size, weight, look[1]))
    return figures


def _unfilled_rows(pdf: Any) -> Iterator[Any]:
    """The elements of the structure tree whose last cell is empty and wide, in reading order."""
    for element in pdf.objects:
        if isinstance(element, dict) and element.get("S") == "/TR":
            last = resolved(pdf, element["K"][-1])
            if not last["K"] and "ColSpan" in last["A"]:
                yield element


class _Page:
    """Its operators, and for each piece of marked content there its start and its element."""

    def __init__(self, pdf: Any, reference: bytes) -> None:
        page = resolved(pdf, reference)
        self.operators: list[Any] = resolved(pdf, page["Contents"]).stream
        self.starts = {
            each["MCID"]: at for at, each in enumerate(self.operators) if isinstance(each, dict)
        }
        tree = resolved(pdf, resolved(pdf, pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"]
        self.elements: list[bytes] = tree[tree.index(page["StructParents"]) + 1]
        if len(self.elements) != len(self.starts):
            raise RuntimeError("WeasyPrint tagged a page in a way that is not known here")

    def origin(self, mark: int) -> tuple[float, float]:
        """Where the baseline of this text begins."""
        for operator in self.operators[self.starts[mark] : self.end(mark)]:
            if isinstance(operator, bytes) and operator.endswith(b" Tm"):
                *_, x, y, _ = operator.split()
                return float(x), float(y)
        raise RuntimeError("WeasyPrint did not draw the name of a table's row")

    def end(self, mark: int) -> int:
        return self.operators.index(b"EMC", self.starts[mark]) + 1


def _fill(pdf: Any, page: _Page, row: Any, figures: list[_Figure], lettering: Lettering) -> None:
    """The figures go right after the name, so that a copy of the page reads row by row."""
    empty, name = resolved(pdf, row["K"].pop()), resolved(pdf, row["K"][-1])
    if (name["S"], empty["A"]["ColSpan"]) != ("/TH", len(figures)):
        raise RuntimeError("the rows of the PDF's tables are not those that were handed over")
    lines = [resolved(pdf, line)["K"][0] for line in name["K"]]
    x, y = page.origin(lines[0])
    row_head, *column_heads = (head.data.decode() for head in empty["A"]["Headers"])
    place = f"/Pg {row['Pg'].decode()}/P {row.reference.decode()}"
    operators, cells = ["q"], []
    for figure, column_head in zip(figures, column_heads, strict=True):
        mark = len(page.elements) if figure.text else ""
        cell = _Written(
            f"<</Type /StructElem/S /TD/K [{mark}]{place}"
            f"/A <</O /Table/Headers [{row_head} {column_head}]>>>>"
        )
        # The first takes the place of the empty cell, which would otherwise stay in the file.
        cells.append(added(pdf, cell) if cells else put_for(pdf, cell, empty))
        if figure.text:
            page.elements.append(cells[-1])
            at = x + figure.offset, y
            text = lettering.write(
                figure.text, at, figure.size, figure.weight, figure.colour, "right"
            )
            operators.append(f"/TD <</MCID {mark}>> BDC {text} EMC")
    row["K"].extend(cells)
    page.operators.insert(page.end(lines[-1]), "\n".join([*operators, "Q"]))


class _Written(pydyf.Object):  # type: ignore[misc]
    """An object as its text: thousands of nested dictionaries are slow to write out."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    @property
    def data(self) -> bytes:
        return self._text.encode()
