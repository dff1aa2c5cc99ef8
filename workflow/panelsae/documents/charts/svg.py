"""A picture as SVG, in few elements and short numbers: the PDF's renderer pays for each."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

import numpy as np

from panelsae.documents.charts.canvas import POINT, Label, Picture, Shape, text_width
from panelsae.documents.fonts import SANS, SANS_BY_WEIGHT
from panelsae.documents.typefaces import advances

# Units in a millimetre. Points are rounded to whole units.
_SCALE = 100
_SHARE_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def to_svg(picture: Picture) -> bytes:
    width, height = picture.width, picture.height
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:f}mm" height="{height:f}mm" '
        f'viewBox="0 0 {width * _SCALE:f} {height * _SCALE:f}" stroke-linejoin="round">',
        *_paths(picture.shapes, height),
        *_texts(picture.labels, height),
        "</svg>",
    ]
    return "".join(parts).encode()


def _paths(shapes: Iterable[Shape], height: float) -> Iterator[str]:
    """Those of one layer and style are one path."""
    alike, clips = defaultdict(list), dict[tuple[float, ...], int]()
    for shape in shapes:
        style = _style(shape)
        if shape.clip:
            style += f' clip-path="url(#c{clips.setdefault(shape.clip, len(clips))})"'
        alike[shape.layer, style].append(_steps(shape, height))
    for (left, bottom, across, up), number in clips.items():
        x, y, w, h = (_SCALE * each for each in (left, height - bottom - up, across, up))
        box = f'<rect x="{x:.0f}" y="{y:.0f}" width="{w:.0f}" height="{h:.0f}"/>'
        yield f'<clipPath id="c{number}">{box}</clipPath>'
    for (_, style), steps in alike.items():
        yield f'<path d="{"".join(steps)}" {style}/>'


def _style(shape: Shape) -> str:
    style = f'fill="{shape.fill or "none"}"'
    if shape.colour:
        style += f' stroke="{shape.colour}" stroke-width="{_units(shape.width)}"'
        style += f' stroke-linecap="{shape.cap}"'
    if shape.dashes:
        style += f' stroke-dasharray="{" ".join(map(_units, shape.dashes))}"'
    return style


def _steps(shape: Shape, height: float) -> str:
    known = np.isfinite(shape.points.sum(axis=1))
    letters = np.where(np.append(False, known[:-1]), "L", "M")[known].tolist()
    points = np.rint((shape.points[known] * (1, -1) + (0, height)) * _SCALE).astype(int).tolist()
    return "".join([f"{letter}{x} {y}" for letter, (x, y) in zip(letters, points, strict=True)])


def _texts(labels: Iterable[Label], height: float) -> Iterator[str]:
    for label in labels:
        # Drawn letter by letter, a separate accent would stand beside its letter.
        text = unicodedata.normalize("NFC", label.text)
        x, anchor = label.x, ""
        # The renderer aligns a text by drawing it apart, so it gets only those in other fonts.
        if advances(SANS_BY_WEIGHT[label.weight]).keys() >= set(text):
            x -= _SHARE_BEFORE[label.align] * text_width(text, label.size, label.weight)
        else:
            anchor = f' text-anchor="{_ANCHORS[label.align]}"'
        yield (
            f'<text x="{x * _SCALE:.0f}" y="{(height - label.y) * _SCALE:.0f}"{anchor} '
            f'font-family="{SANS}" font-size="{_units(label.size)}" font-weight="{label.weight}" '
            f'fill="{label.colour}">{escape(text)}</text>'
        )


def _units(points: float) -> str:
    return f"{points * POINT * _SCALE:.1f}"
