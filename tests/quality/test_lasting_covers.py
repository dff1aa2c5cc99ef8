"""A cover that a later release showed would give back what it covered in the earlier one."""

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.quality import Rules
from panelsae.config.quality import QualitySettings
from panelsae.quality.disclosure import Disclosure
from tests.benchmarking.cases import PERIODS, edited
from tests.quality.releases import release
from tests.quality.test_disclosure import hidden, small_cell

FIGURES = ["direct_se", "model_se", "se", "lower", "upper", "rse", "count"]


def disclosed(n, previous=None, model=20.0, **quality):
    """One province, of the areas a, b, c and d with these samples."""
    areas = pd.DataFrame({"area": list("abcd"), "n": n, "model": model, "estimate": model})
    areas = areas.assign(province="1", period="2021", direct=30.0, regression=19.0)
    areas = areas.assign(benchmarked=True, **dict.fromkeys(FIGURES, 1.0))
    whole = areas[:1].assign(n=sum(n), source="survey", target=30.0)
    rules = Rules(**QualitySettings(**quality).model_dump(include=set(Rules.model_fields)))
    tables = {"estimates": areas, "provinces": whole, "totals": whole}
    return Disclosure(rules, "mean", areas, previous)(tables).tables["estimates"]


def empty(estimates, column="direct"):
    return "".join(estimates.loc[estimates[column].isna(), "area"])


@pytest.mark.parametrize(("model", "suppressed"), [(20.0, ""), (30.0, "ab")])
@pytest.mark.parametrize("late", [[4, 62, 50, 90], [30, 40, 50, 90]], ids=["cover", "small area"])
def test_late_returns_move_no_cover_in_any_later_release(late, model, suppressed):
    first = disclosed([4, 40, 50, 90], model=model)
    second = disclosed(late, first)
    for each in (first, second, disclosed(late, second)):
        assert (empty(each), empty(each, "estimate")) == ("ab", suppressed)
    assert "b" not in empty(disclosed(late))
    assert "b" not in empty(disclosed(late, second, protect_by_difference=False))


def test_a_cover_is_one_that_nobody_has_seen_while_any_is_left():
    previous = disclosed([90] * 4).query("area in ['b', 'd']")
    assert empty(disclosed([4, 20, 30, 90], previous)) == "ac"


def test_a_figure_that_was_suppressed_alone_can_come_back():
    previous = disclosed([40] * 4)
    previous.loc[0, ["direct", "estimate"]] = np.nan
    assert empty(disclosed([40] * 4, previous)) == ""


def test_the_diagnostics_stay_guarded_while_a_cover_lasts(tmp_path):
    first = release(tmp_path, small_cell(PERIODS[:5]))
    late = edited(small_cell(), "direct", "area == '1b'", n=5000)
    tables, report = release(tmp_path, late, first)
    assert hidden(tables, "direct") == [["1b", "2020Q3"], ["1d", "2020Q3"]]
    assert report.indicators["jobless"].diagnostics.effects.time == []
