"""What the file holds, without a browser."""

import re

import numpy as np
import pandas as pd
import pytest

from panelsae.documents.language import rounded
from panelsae.documents.web.look import legible
from panelsae.documents.web.numbers import Numbers
from panelsae.documents.web.page import render_web_page
from tests.documents.made_up import publication
from tests.web.pages import data_in, decoded, traced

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


@pytest.mark.parametrize("further", [0, 1, 3])
@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([7.24999, 7.25, 7.25001, np.nan, -7.24996, -7.25, 0.05, 1.1499999, 0.0], 1),
        ([1.005, 1.015, 2.675, -0.005], 2),
        ([987654321012345.5, 12.5, 4e17], 0),
    ],
)
def test_a_figure_near_a_half_is_not_rounded_twice(values, shown, further):
    values = pd.Series(values)
    exact = values.to_numpy(float)
    other, own = Numbers.of(exact[::-1], shown, further), Numbers.of(exact, shown, further)
    found = pd.Series(decoded({"other": other.coded(), "own": own.coded(("other", other))})["own"])
    assert found.isna().equals(values.isna())
    assert [rounded(x, shown) for x in found.dropna()] == [
        rounded(x, shown) for x in values.dropna()
    ]
    np.testing.assert_allclose(found, values, 0, 10.0**-own.decimals)


def test_the_page_names_nothing_outside_itself(page):
    named = re.findall(r"""(?:\b(?:src|href|action)=["']|\burl\()([^"')]*)""", page)
    assert len(named) > 8
    assert [each for each in named if not each.startswith(("#", "data:"))] == []
    assert "default-src 'none'" in page


def test_a_dark_colour_is_kept_and_a_light_one_darkened():
    assert legible("#5a1a32") == "#5a1a32"
    assert legible("#ffffff") < "#767676"  # WCAG's lightest grey for text on white
