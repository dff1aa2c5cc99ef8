"""What the charts share: colours, the widths of text, and a canvas of shapes and labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from panelsae.arrays import Floats
from panelsae.documents.fonts import SANS_BY_WEIGHT
from panelsae.documents.typefaces import advances

WIDTH = 174.0  # of the page's text, in millimetres, as are all positions on a canvas
POINT = 25.4 / 72
INK, MUTED, FAINT, GRID = "#1d2730", "#5a6672", "#9aa5af", "#e1e6ea"
# A rise is not good or bad in itself, so these are not red and green.
RISE, FALL = "#c8510a", "#1f6fb5"


@dataclass(frozen=True)
class Shape:
    """Lines of a `colour`, areas with a `fill`, or both. A higher `layer` is drawn later.

    `points` has a row of NaN between two lines. `width` and `dashes` are in points, and `clip`
    is the left, bottom, width and height of what may show.
    """

    points: Floats
    colour: str | None = None
    fill: str | None = None
    width: float = 1
    cap: Literal["butt", "round", "square"] = "square"
    dashes: Sequence[float] = ()
    layer: float = 2
    clip: tuple[float, float, float, float] | None = None


@dataclass(frozen=True)
class Label:
    """One line of text over the shapes. `y` is its baseline, and `size` is in points."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    weight: int = 400
    align: Literal["left", "centre", "right"] = "left"


@dataclass(frozen=True)
class Picture:
    """`description` says in words what only this picture shows; see `Exhibit.alternative`."""

    shapes: Sequence[Shape]
    labels: Sequence[Label]
    width: float
    height: float
    description: str = ""


class Canvas:
    """A chart at its printed size. Positions are in millimetres from the lower left corner."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height, self.description = width, height, ""
        self._shapes: list[Shape] = []
        self._labels: list[Label] = []

    def add(self, points: Floats, **style: Any) -> None:
        """See `Shape`."""
        if np.isfinite(points).all(axis=1).any():
            self._shapes.append(Shape(points, **style))

    def text(self, x: float, y: float, text: str, size: float = 8, **style: Any) -> None:
        """`y` is the middle of a lower-case letter, so that texts in a row share a baseline."""
        if text:
            self._labels.append(Label(x, y - 0.28 * size * POINT, text, size, **style))

    def picture(self) -> Picture:
        shapes = sorted(self._shapes, key=lambda shape: shape.layer)
        return Picture(shapes, list(self._labels), self.width, self.height, self.description)


def text_width(text: str, size: float = 8, weight: int = 400) -> float:
    widths = advances(SANS_BY_WEIGHT[weight])
    return sum([widths.get(character, 1.0) for character in text]) * size * POINT


def shortened(text: str, width: float, size: float = 8) -> str:
    """Cut in the middle, as long names often differ only at the end."""
    keep, short = len(text), text
    while keep > 3 and text_width(short, size) > width:
        keep -= 1
        tail = max(keep // 3, 1)
        short = f"{text[: keep - tail].rstrip()}…{text[-tail:].lstrip()}"
    return short


@dataclass(frozen=True)
class Strip:
    """A picture, and a heading for each of its panels. A page may break between two strips."""

    picture: Picture
    headings: Sequence[tuple[str, str]] = ()
    indent: float = 0
