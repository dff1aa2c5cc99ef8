"""Choropleth and dot maps."""

import textwrap
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
import shapely

from panelsae.arrays import Floats
from panelsae.documents.charts import canvas as draw
from panelsae.documents.charts.canvas import INK, MUTED, Canvas, Picture
from panelsae.documents.charts.geometry import MapLayout, dot_diameter, hatching
from panelsae.documents.charts.plot import Plot
from panelsae.documents.colours import WHITE, to_rgb

NO_FIGURE = "#b9bec3"
_LABEL_SIZE = 6.5
_LINE = _LABEL_SIZE * draw.POINT * 1.1


def class_breaks(values: Floats, classes: int, decimals: int) -> list[float]:
    """Near the quantiles, on the roundest numbers that keep the classes about equally full."""
    quantiles = np.quantile(values, np.linspace(0, 1, classes + 1)[1:-1])
    least, most = values.min(), values.max()
    gaps = np.diff([least, *quantiles, most])
    typical = float(np.median(gaps))
    steps = [m * 10.0**power for power in range(-decimals, 16) for m in (1, 5)]
    step = max((each for each in steps if each <= typical / 1.5), default=steps[0])
    breaks = {round(round(quantile / step) * step, decimals) for quantile in quantiles}
    return sorted(each for each in breaks if least < each <= most)


def area_map(
    layout: MapLayout,
    fills: "pd.Series[str]",
    hatched: "pd.Index[str]",
    labels: Mapping[str, tuple[str, str]],
) -> tuple[Picture, bool]:
    """`labels` gives an area's name, and a number for where the name has no room.

    Returns the map, and whether any number was needed.
    """
    fills = fills.reindex(layout.shapes.index).fillna(NO_FIGURE)
    canvas = Canvas(layout.width, layout.height)
    plot = Plot.of(canvas)
    if layout.is_points:
        shapes = _dots(plot, layout, fills)
        boxes = _label_dots(canvas, shapes, labels)
    elif layout.form == "tiles":
        shapes = _polygons(canvas, layout, fills)
        boxes = _label_tiles(canvas, shapes, fills, labels)
    else:
        shapes = _polygons(canvas, layout, fills)
        boxes = _label_polygons(canvas, shapes, fills, labels)
    doubtful = shapes.loc[shapes.index.isin(hatched)]
    for colour, group in doubtful.groupby(fills.map(_ink_on)):
        clear = shapely.difference(shapely.make_valid(group.to_numpy()), shapely.union_all(boxes))
        x0, y0, x1, y1 = hatching(clear, 1.1 if len(shapes) < 200 else 0.7).T
        plot.segments((x0, y0), (x1, y1), colour=colour, width=0.4, layer=4)
    numbers = {number for _, number in labels.values() if number}
    picture = canvas.picture()
    return picture, any(label.text in numbers for label in picture.labels)


def _ink_on(fill: str) -> str:
    return WHITE if np.dot(to_rgb(fill), (0.3, 0.59, 0.11)) < 0.5 else INK


def _polygons(canvas: Canvas, layout: MapLayout, fills: "pd.Series[str]") -> pd.Series:
    edge = float(np.interp(len(layout.shapes), [50, 500, 3000], [0.5, 0.2, 0.05]))
    for fill, group in layout.shapes.groupby(fills):
        canvas.add(_rings(group), fill=fill, colour=WHITE, width=edge, cap="round", layer=1)
    for border in layout.borders:
        width = max(1.5 * edge, 0.25)
        canvas.add(_rings([border]), colour="#39434d", width=width, cap="round", layer=1)
    return layout.shapes


def _rings(shapes: Iterable[shapely.Geometry]) -> Floats:
    """The points of a `Shape`. A hole runs the other way round, and so is not filled."""
    parts = shapely.orient_polygons(shapely.get_parts(list(shapes)))
    rings = shapely.get_rings(parts[shapely.area(parts) > 0.01])
    ends = np.cumsum(shapely.get_num_coordinates(rings))
    return np.insert(shapely.get_coordinates(rings), ends, np.nan, axis=0)


def _dots(plot: Plot, layout: MapLayout, fills: "pd.Series[str]") -> pd.Series:
    across = dot_diameter(len(layout.shapes))
    plot.band(plot.x, *plot.y, "#f4f6f8")
    x, y = shapely.get_coordinates(layout.shapes.to_numpy()).T
    plot.dots(x, y, MUTED, across / draw.POINT + 0.7)
    for fill in sorted(set(fills)):
        chosen = (fills == fill).to_numpy()
        plot.dots(x[chosen], y[chosen], fill, across / draw.POINT)
    return pd.Series(shapely.buffer(layout.shapes.to_numpy(), across / 2), layout.shapes.index)


def _box(x: float, y: float, lines: list[str]) -> shapely.Polygon:
    half = max(draw.text_width(line, _LABEL_SIZE) for line in lines) / 2 + 0.3
    return shapely.box(x - half, y - _LINE * len(lines) / 2, x + half, y + _LINE * len(lines) / 2)


def _write(canvas: Canvas, box: shapely.Polygon, lines: list[str], colour: str) -> None:
    west, _, east, north = box.bounds
    for position, line in enumerate(lines):
        y = north - _LINE * (position + 0.5)
        canvas.text((west + east) / 2, y, line, _LABEL_SIZE, align="centre", colour=colour)


def _label_polygons(
    canvas: Canvas,
    shapes: pd.Series,
    fills: "pd.Series[str]",
    labels: Mapping[str, tuple[str, str]],
) -> list[shapely.Polygon]:
    boxes: list[shapely.Polygon] = []
    for area, shape in shapes.loc[shapes.index.isin(list(labels))].items():
        name, short = labels[str(area)]
        largest = max(shapely.get_parts(shape), key=shapely.area)
        x, y = shapely.maximum_inscribed_circle(largest, 0.1).coords[0]
        wrapped = textwrap.wrap(name, len(name) * 2 // 3 + 1, break_long_words=False)
        for lines, inside in (([name], 0.97), (wrapped, 0.95), ([short], 0.6)):
            box = _box(x, y, lines)
            fits = shapely.make_valid(largest).intersection(box).area >= inside * box.area
            if fits and not shapely.intersects(box, boxes).any():
                _write(canvas, box, lines, _ink_on(fills[str(area)]))
                boxes.append(box)
                break
    return boxes


def _label_tiles(
    canvas: Canvas,
    tiles: pd.Series,
    fills: "pd.Series[str]",
    labels: Mapping[str, tuple[str, str]],
) -> list[shapely.Polygon]:
    """On as few lines as fit, and at most three."""
    boxes: list[shapely.Polygon] = []
    for area, tile in tiles.loc[tiles.index.isin(list(labels))].items():
        name, room = labels[str(area)][0], tile.bounds[2] - tile.bounds[0] - 1
        lines: list[str] = []
        for word in name.split():
            if lines and (
                len(lines) == 3 or draw.text_width(f"{lines[-1]} {word}", _LABEL_SIZE) <= room
            ):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        lines = [draw.shortened(line, room, _LABEL_SIZE) for line in lines or [""]]
        boxes.append(_box(tile.centroid.x, tile.centroid.y, lines))
        _write(canvas, boxes[-1], lines, _ink_on(fills[str(area)]))
    return boxes


def _label_dots(
    canvas: Canvas, dots: pd.Series, labels: Mapping[str, tuple[str, str]]
) -> list[shapely.Polygon]:
    """Beside, above or below each dot, wherever there is room."""
    page = shapely.box(0, 0, canvas.width, canvas.height)
    boxes: list[shapely.Polygon] = []
    for area, dot in dots.loc[dots.index.isin(list(labels))].items():
        (x, y), radius = dot.centroid.coords[0], (dot.bounds[2] - dot.bounds[0]) / 2 + 0.3
        name, short = labels[str(area)]
        for text in (draw.shortened(name, 36, _LABEL_SIZE), short):
            beside, above = radius + _box(0, 0, [text]).bounds[2], radius + _LINE / 2
            places = ((x + beside, y), (x - beside, y), (x, y + above), (x, y - above))
            free = [
                box
                for box in (_box(*place, [text]) for place in places)
                if page.contains(box) and not shapely.intersects(box, [*dots, *boxes]).any()
            ]
            if free:
                _write(canvas, free[0], [text], INK)
                boxes.append(free[0])
                break
    return boxes
