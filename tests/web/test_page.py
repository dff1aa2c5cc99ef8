"""What the file holds, without a browser."""

import re

import numpy as np
import pandas as pd
import pytest

from panelsae.config.release import Colours
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.language import rounded
from panelsae.documents.web.look import legible
from panelsae.documents.web.page import render_web_page
from panelsae.documents.web.places import places_of
from panelsae.documents.web.series import series_of
from tests.documents.made_up import publication
from tests.web.pages import data_in, traced

MADE_UP = publication(7, 2, 5, kinds=("mean", "rate"))


@pytest.fixture(scope="module")
def page():
    return render_web_page(MADE_UP, traced(MADE_UP))


@pytest.mark.parametrize(
    ("table", "level"), [("estimates", "area"), ("provinces", "province"), ("totals", "total")]
)
def test_the_data_are_the_published_tables(page, table, level):
    data = data_in(page)
    for position, indicator in enumerate(data["index"]["indicators"]):
        periods = pd.DataFrame(indicator["periods"])["label"].rename("period")
        cells = pd.DataFrame(data["index"]["places"]).merge(periods, how="cross")
        cells = cells.join(pd.DataFrame(data[f"series-{position}-0"]["columns"]))
        cells = cells[cells["level"] == level].set_index(["code", "period"])
        rows = MADE_UP.rows(table, indicator["key"])
        rows = rows.assign(code=rows.get(level, "")).set_index(["code", "period"])
        assert len(cells) == len(rows)
        for name in {"estimate", "se", "lower", "upper", "direct", "n", "count"} & set(rows):
            found, wanted = cells.loc[rows.index, name].astype(float), rows[name].astype(float)
            np.testing.assert_allclose(found, wanted, 0, 10.0 ** -(indicator["decimals"] + 3))


def test_a_figure_near_a_half_is_not_rounded_twice():
    made_up = publication(6, 1, 1)
    close = [7.24999, 7.25, 7.25001, -7.24996, 0.05, 1.1499999]
    made_up.tables["estimates"][["estimate", "model"]] = np.transpose([close, close])
    figures = figures_of(made_up, "rate_0")
    columns = series_of(figures, places_of(figures)["id"].tolist(), Colours())["columns"]
    for name in ("estimate", "model"):
        assert [rounded(each, 1) for each in columns[name][:6]] == [rounded(x, 1) for x in close]


def test_the_page_names_nothing_outside_itself(page):
    named = re.findall(r"""(?:\b(?:src|href|action)=["']|\burl\()([^"')]*)""", page)
    assert len(named) > 8
    assert [each for each in named if not each.startswith(("#", "data:"))] == []
    assert "default-src 'none'" in page


def test_a_dark_colour_is_kept_and_a_light_one_darkened():
    assert legible("#5a1a32") == "#5a1a32"
    assert legible("#ffffff") < "#767676"  # WCAG's lightest grey for text on white
