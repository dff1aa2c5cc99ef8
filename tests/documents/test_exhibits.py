from xml.etree import ElementTree

import numpy as np
import pytest

from panelsae.config.release import Colours
from panelsae.documents.area_tables import latest_table
from panelsae.documents.charts.canvas import drawing
from panelsae.documents.charts.plot import Plot, period_limits
from panelsae.documents.charts.series import overview, tint
from panelsae.documents.indicator_figures import figures_of
from tests.documents.made_up import publication


def test_a_doubtful_province_is_marked_and_an_official_figure_is_not():
    made_up = publication()
    provinces = made_up.tables["provinces"]
    is_first = provinces["province"] == provinces["province"].min()
    provinces.loc[is_first, ["source", "n", "rse", "estimate"]] = ["model", 0, 60.0, 7.0]
    provinces.loc[~is_first, ["source", "n", "se", "rse"]] = ["official", 0, np.nan, np.nan]
    provinces.loc[~is_first, "estimate"] = 8.0
    table = latest_table(figures_of(made_up, "rate_0"), with_areas=False)
    assert [row.cells[2] for row in table.rows[1:]] == ["†** 7.0", "8.0"]
    assert [note.split()[0] for note in table.notes[:2]] == ["**", "†"]


def test_a_year_is_named_though_its_first_quarter_was_skipped():
    periods = ["2020Q4", "2021Q2", "2021Q3"]
    with drawing(100, 30) as canvas:
        plot = Plot(canvas, 0, 10, 100, 20, period_limits(periods), (0, 1))
        plot.period_axis(periods, publication().edition.words)
    labels = [(each.get_text(), each.get_position()[0]) for each in canvas.figure.texts]
    assert labels == [("Q4", 12.5), ("2020", 12.5), ("Q2", 62.5), ("2021", 62.5), ("Q3", 87.5)]


def test_the_first_figure_after_a_break_keeps_its_interval():
    made_up, colours = publication(location=None), Colours()
    totals = made_up.tables["totals"]
    totals["series_break"] = totals["period"] == "2022Q1"
    svg = ElementTree.fromstring(overview(figures_of(made_up, "rate_0"), colours, 80).svg)

    def heights(**style):
        (path,) = (each for each in svg.iter() if style.items() <= each.attrib.items())
        return [float(number) for number in path.get("d").split()[2::3]]

    bar = heights(stroke=tint(colours.primary))
    dot = heights(stroke=colours.primary, **{"stroke-width": "3.8"})
    assert bar[0] - bar[1] > 10
    assert np.mean(bar) == pytest.approx(dot[0], abs=1e-3)
