"""A table as the templates print it. Its widths are set here, as measuring them there is slow."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from panelsae.documents.charts.canvas import WIDTH, text_width

TYPE_SIZE = 8.4
_PADDING, _MOST_PADDING = 3.0, 16.0
_LEAST_TEXT_WIDTH = 34.0


@dataclass(frozen=True)
class PrintedColumn:
    """Columns of kind `name` share the room that the others leave, and wrap."""

    head: str
    unit: str = ""
    kind: Literal["name", "label", "number"] = "number"


@dataclass(frozen=True)
class Row:
    """`styles` holds a CSS class for some cells, by their position."""

    cells: Sequence[str]
    kind: Literal["", "group", "total"] = ""
    styles: dict[int, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[PrintedColumn]
    rows: Sequence[Row]
    subtitle: str = ""
    notes: Sequence[str] = ()

    def layout(self) -> tuple[list[float], float]:
        """Each column's share of the width in percent, and a type size at which all fit."""
        needs = [self._need(position) for position in range(len(self.columns))]
        names = [i for i, column in enumerate(self.columns) if column.kind == "name"]
        least = [
            min(need, _LEAST_TEXT_WIDTH) if i in names else need for i, need in enumerate(needs)
        ]
        if sum(needs) <= WIDTH:
            # Far-apart numbers are hard to read across, so most of the room goes to the names.
            spare = (WIDTH - sum(needs)) / len(needs)
            each = min(spare, _MOST_PADDING) if names else spare
            widths = [need + each for need in needs]
            for position in names:
                widths[position] += (spare - each) * len(needs) / len(names)
        else:
            spare = max(WIDTH - sum(least), 0) / (sum(needs) - sum(least) or 1)
            widths = [low + spare * (need - low) for low, need in zip(least, needs, strict=True)]
        shares = [round(100 * width / sum(widths), 2) for width in widths]
        return shares, round(TYPE_SIZE * min(1, WIDTH / sum(least)), 1)

    def _need(self, position: int) -> float:
        column = self.columns[position]
        texts = {row.cells[position] for row in self.rows}
        width = column_width([*texts, *column.head.split(" "), *column.unit.split(" ")])
        return width + (1.4 if column.kind == "label" else 0)


def column_width(texts: Sequence[str]) -> float:
    """With room for the same text in bold."""
    return 1.06 * max((text_width(text, TYPE_SIZE) for text in texts), default=0) + _PADDING
