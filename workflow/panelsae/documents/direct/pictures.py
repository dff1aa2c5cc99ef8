"""A chart in the PDF. WeasyPrint places an SVG stand-in, and the chart is drawn inside that."""

import re
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pydyf

from panelsae.documents.charts.canvas import POINT, Label, Picture, Shape
from panelsae.documents.direct.lettering import Lettering, is_plain
from panelsae.documents.direct.objects import operands
from panelsae.documents.fonts import SANS

# An empty group of the stand-in is moved this far across, and down by the picture's number.
_FAR = -987654
_SPOT = re.compile(rb"1 0 0 1 %d (\d+) cm" % _FAR)
_CAPS = {"butt": 0, "round": 1, "square": 2}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def stand_in(picture: Picture, number: int) -> bytes:
    """It holds the labels that need another font, which WeasyPrint finds or reports."""
    width, height = picture.width, picture.height
    texts = (
        f'<text x="{each.x:f}" y="{height - each.y:f}" font-size="{each.size * POINT:f}" '
        f'font-weight="{each.weight}" fill="{each.colour}" text-anchor="{_ANCHORS[each.align]}">'
        f"{escape(each.text)}</text>"
        for each in picture.labels
        if not is_plain(each.text, each.weight)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:f}mm" height="{height:f}mm" '
        f'viewBox="0 0 {width:f} {height:f}" font-family="{SANS}">'
        f'<g transform="translate({_FAR} {number})"/>{"".join(texts)}</svg>'
    ).encode()


def draw_pictures(pdf: Any, pictures: list[Picture], lettering: Lettering, *, every: bool) -> None:
    """With `every`, each must have its place; an office's style may hide one."""
    missing = set(range(len(pictures)))
    for stream in (each.stream for each in pdf.objects if isinstance(each, pydyf.Stream)):
        for position, operator in enumerate(stream):
            if isinstance(operator, bytes) and (spot := _SPOT.fullmatch(operator)):
                stream[position] = "\n".join(_operators(pictures[int(spot[1])], lettering))
                missing.discard(int(spot[1]))
    if every and missing:
        raise RuntimeError(f"WeasyPrint kept no place for {len(missing)} of the charts")


def _operators(picture: Picture, lettering: Lettering) -> Iterator[str]:
    yield f"q 1 0 0 -1 0 {picture.height:f} cm 1 j"
    yield from map(_shape, picture.shapes)
    yield "Q q"
    for each in picture.labels:
        if is_plain(each.text, each.weight):
            yield _label(each, picture.height, lettering)
    yield "Q"


def _label(label: Label, height: float, lettering: Lettering) -> str:
    at, size = (label.x, height - label.y), label.size * POINT
    return lettering.write(label.text, at, size, label.weight, label.colour, label.align)


def _shape(shape: Shape) -> str:
    parts = ["q"]
    if shape.clip:
        parts.append("{:.3f} {:.3f} {:.3f} {:.3f} re W n".format(*shape.clip))
    if shape.fill:
        parts.append(f"{operands(shape.fill)} rg")
    if shape.colour:
        parts.append(f"{operands(shape.colour)} RG {shape.width * POINT:.4f} w")
        dashes = " ".join(f"{each * POINT:.3f}" for each in shape.dashes)
        parts.append(f"{_CAPS[shape.cap]} J [{dashes}] 0 d")
    known = np.isfinite(shape.points.sum(axis=1))
    steps = np.where(np.append(False, known[:-1]), "l", "m")[known].tolist()
    points = zip(shape.points[known].tolist(), steps, strict=True)
    parts += [f"{x:.2f} {y:.2f} {step}" for (x, y), step in points]
    parts.append("S Q" if not shape.fill else "B Q" if shape.colour else "f Q")
    return "\n".join(parts)
