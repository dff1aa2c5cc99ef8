import numpy as np
import pytest
from matplotlib.ticker import MaxNLocator

from panelsae.config.release import Colours
from panelsae.documents.area_tables import latest_table
from panelsae.documents.charts.canvas import POINT, Canvas
from panelsae.documents.charts.plot import Plot, period_limits
from panelsae.documents.charts.scales import round_ticks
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
    plot = Plot(Canvas(100, 30), 0, 10, 100, 20, period_limits(periods), (0, 1))
    plot.period_axis(periods, publication().edition.words)
    labels = [(each.text, each.x) for each in plot.canvas.picture().labels]
    assert labels == [("Q4", 12.5), ("2020", 12.5), ("Q2", 62.5), ("2021", 62.5), ("Q3", 87.5)]


def test_the_first_figure_after_a_break_keeps_its_interval():
    made_up, colours = publication(location=None), Colours()
    totals = made_up.tables["totals"]
    totals["series_break"] = totals["period"] == "2022Q1"
    shapes = overview(figures_of(made_up, "rate_0"), colours, 80).shapes
    (bar,) = (each.points[:2, 1] for each in shapes if each.colour == tint(colours.primary))
    (dot,) = (each.points[0, 1] for each in shapes if each.width == 3.8)
    assert bar[1] - bar[0] > 10 * POINT
    assert np.mean(bar) == pytest.approx(dot, abs=1e-3)


def test_ticks_are_those_that_matplotlib_chooses():
    random = np.random.default_rng(1)
    for _ in range(300):
        size, bins = 10.0 ** random.integers(-4, 10), int(random.integers(2, 15))
        low, span = random.normal(0, 3) * size, random.uniform(0.6, 12) * size
        if size > 10 and random.random() < 0.5:  # ends that are ticks themselves
            low, span = size * round(low / size), size * round(span / size)
        high = low + span
        expected = MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(low, high)
        assert round_ticks(low, high, bins) == pytest.approx(expected, abs=1e-9 * size)
