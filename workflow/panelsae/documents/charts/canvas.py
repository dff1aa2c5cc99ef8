"""What the charts share: one style whatever the user's matplotlibrc, text, and SVG."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any
from xml.etree import ElementTree

import matplotlib.style
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.transforms import Affine2D

from panelsae.documents.fonts import SANS, SANS_FILES

WIDTH = 174.0  # of the page's text, in millimetres, as are all positions on a canvas
POINT = 25.4 / 72
INK, MUTED, FAINT, GRID = "#1d2730", "#5a6672", "#9aa5af", "#e1e6ea"
# A rise is not good or bad in itself, so these are not red and green.
RISE, FALL = "#c8510a", "#1f6fb5"
_STYLE = {
    "font.family": SANS,
    "font.size": 8,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "panelsae",
    "path.simplify": False,
}


@dataclass(frozen=True)
class Picture:
    """`description` says in words what only this picture shows; see `Exhibit.alternative`."""

    svg: bytes
    width: float
    height: float
    description: str = ""


class Canvas:
    """A chart at its printed size. Positions are in millimetres from the lower left corner."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height, self.description = width, height, ""
        self.figure = Figure(figsize=(width / 25.4, height / 25.4), dpi=72, frameon=False)
        self._millimetres = Affine2D().scale(1 / POINT)

    def add(self, artist: Artist) -> None:
        artist.set_transform(self._millimetres)
        self.figure.add_artist(artist)

    def text(self, x: float, y: float, text: str, size: float = 8, **style: Any) -> None:
        """`y` is the middle of a lower-case letter, so that texts in a row share a baseline."""
        baseline = y - 0.28 * size * POINT
        self.figure.text(
            x, baseline, text, size=size, transform=self._millimetres, zorder=9, **style
        )

    def picture(self) -> Picture:
        stream = io.BytesIO()
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        self.figure.savefig(stream, format="svg", metadata=blank)
        return Picture(_flattened(stream.getvalue()), self.width, self.height, self.description)


def _flattened(svg: bytes) -> bytes:
    """The same drawing without the groups, styles and turns of 0 that slow the PDF's renderer."""
    root = ElementTree.fromstring(svg)
    root[:] = list(_ungrouped(root))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        for declaration in filter(None, element.attrib.pop("style", "").split("; ")):
            element.set(*declaration.split(": ", 1))
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
    root.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "stroke-linejoin": "round"}
    return bytes(ElementTree.tostring(root, "utf-8"))


def _ungrouped(parent: ElementTree.Element) -> Iterator[ElementTree.Element]:
    for child in parent:
        if child.tag.endswith("}g") and set(child.attrib) <= {"id"}:
            yield from _ungrouped(child)
        elif child.find("{*}style") is None:
            yield child


@contextmanager
def drawing(width: float, height: float) -> Iterator[Canvas]:
    _register_fonts()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # Here text is only measured. The PDF's renderer finds another font, or reports it.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield Canvas(width, height)


@cache
def _register_fonts() -> None:
    """Put first, so that they win over another version that the machine may have."""
    entries = [font_manager.ttfFontProperty(FT2Font(str(file))) for file in SANS_FILES]
    font_manager.fontManager.ttflist[:0] = entries


@cache
def _advance(character: str) -> float:
    font = font_manager.get_font(SANS_FILES[0])
    if not font.get_char_index(ord(character)):
        return 1.0
    return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


def text_width(text: str, size: float = 8) -> float:
    return sum(map(_advance, text)) * size * POINT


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
