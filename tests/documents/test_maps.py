import re

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.colors import to_rgb

from panelsae.config.release import Colours
from panelsae.documents.bulletin_exhibits import estimate_map, rse_map
from panelsae.documents.charts.geometry import dot_diameter, hatching, lay_out
from panelsae.documents.charts.maps import NO_FIGURE, class_breaks
from panelsae.documents.charts.svg import to_svg
from panelsae.documents.indicator_figures import figures_of
from tests.documents.made_up import publication


def fill_under(exhibit, point):
    """The colour that the SVG paints at a point of the layout."""
    picture = exhibit.strips[0].picture
    at = shapely.Point(100 * point.x, 100 * (picture.height - point.y))
    for path, fill in re.findall(r'd="([^"]+)" fill="(#\w+)', to_svg(picture).decode()):
        for ring in path.split("M")[1:]:
            corners = np.array(re.findall(r"[-\d.]+", ring), float).reshape(-1, 2)
            if shapely.Polygon(corners).contains(at):
                return fill
    return None


def test_each_area_has_the_colour_that_the_legend_gives_its_figure():
    made_up = publication(20)
    figures = figures_of(made_up, "rate_0")
    layout = lay_out(made_up.areas, made_up.boundaries.iloc[::-1])
    exhibit = estimate_map(figures, layout, Colours())
    labels = {key.colour: key.label for key in exhibit.legend}
    for area, estimate in figures.areas.latest["estimate"].items():
        fill = fill_under(exhibit, layout.shapes[area].centroid)
        if pd.isna(estimate):
            assert (fill, labels[fill]) == (NO_FIGURE, "No figure")
        else:
            low, high = map(float, labels[fill].split(" to "))
            assert low <= round(estimate, 1) <= high


def test_rse_classes_end_at_the_limits_of_the_flags():
    made_up = publication()
    made_up.tables["estimates"][["rse", "flag"]] = [25.0, "reliable"]
    made_up.tables["estimates"].loc[4, ["rse", "flag"]] = [50.1, "unreliable"]
    layout = lay_out(made_up.areas, made_up.boundaries)
    exhibit = rse_map(figures_of(made_up, "rate_0"), layout)
    labels = {key.colour: key.label for key in exhibit.legend}
    found = [labels[fill_under(exhibit, layout.shapes.iloc[row].centroid)] for row in (0, 3)]
    assert found == ["Over 50", "15 to 25"]
    assert "Unreliable" in labels.values()


def test_the_default_classes_darken_steadily_so_that_hue_does_not_matter():
    lightness = [np.dot(to_rgb(colour), (0.2126, 0.7152, 0.0722)) for colour in Colours().map]
    assert np.diff(lightness).max() < -0.1


@pytest.mark.parametrize(
    ("values", "decimals", "breaks"),
    [(np.linspace(1e6, 2e6, 99), 0, [1.2e6, 1.4e6, 1.6e6, 1.8e6]), ([5.0] * 9, 1, [])],
)
def test_class_breaks_are_round(values, decimals, breaks):
    assert class_breaks(np.array(values), 5, decimals) == breaks


def test_hatching_covers_a_shape_and_stays_out_of_its_hole():
    shape = shapely.box(0, 0, 30, 20).difference(shapely.box(10, 5, 20, 15))
    lines = shapely.linestrings(hatching(np.array([shape]), spacing=1).reshape(-1, 2, 2))
    assert shape.buffer(1e-6).contains(lines).all()
    assert shapely.length(lines).sum() == pytest.approx(shape.area * np.sqrt(2), rel=0.02)


def test_points_stand_in_for_boundaries_and_nothing_for_neither():
    areas = publication(location="points").areas
    assert lay_out(areas, None).is_points
    assert lay_out(areas.assign(lon=np.nan), None) is None
    assert lay_out(areas.drop(columns=["lon", "lat"]), None) is None


def test_a_map_keeps_true_proportions_across_the_180th_meridian():
    areas = pd.DataFrame({"area": list("abc"), "lon": [179, -179, 179], "lat": [59.5, 59.5, 60.5]})
    a, b, c = lay_out(areas, None).shapes
    assert b.x - a.x == pytest.approx(c.y - a.y, abs=0.05)


def test_dots_on_one_spot_do_not_hide_each_other():
    areas = pd.DataFrame({"area": list("abc"), "lon": [107, 107, 110], "lat": [-6, -6, -7]})
    a, b, _ = lay_out(areas, None).shapes
    assert a.distance(b) == pytest.approx(dot_diameter(3), abs=0.3)
