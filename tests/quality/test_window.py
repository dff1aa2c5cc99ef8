"""`window`: the periods before it are repeated as they were published."""

import numpy as np
import pandas as pd
import pytest

from panelsae.errors import InputError
from panelsae.periods import period_range
from tests.benchmarking.cases import make_inputs
from tests.quality.releases import assert_changes_follow_levels, release

PERIODS = period_range("2020Q1", "2022Q1")
START = PERIODS[3]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return release(tmp_path_factory.mktemp("first"), make_inputs(PERIODS[:-1]))


def windowed(folder, previous, inputs=None, **quality):
    inputs = inputs or make_inputs(PERIODS[3:], seed=1)
    return release(folder, inputs, previous, context={"window_start": START}, **quality)


@pytest.mark.parametrize("policy", ["revise", "keep"])
def test_earlier_rows_are_repeated_and_changes_reach_across(tmp_path, first, policy):
    tables, report = windowed(tmp_path, first, revisions=policy)
    whole, _ = release(tmp_path, make_inputs(PERIODS))
    pd.testing.assert_frame_equal(
        *(
            each["annual"].query("year == '2020'").reset_index(drop=True)
            for each in (tables, first[0])
        )
    )
    for name in (name for name in tables if "period" in tables[name] and name != "revisions"):
        now, then = (each[name].query("period < @START") for each in (tables, first[0]))
        assert len(then)
        pd.testing.assert_frame_equal(now.reset_index(drop=True), then.reset_index(drop=True))
        keys = whole[name].columns.intersection(["area", "province", "period", "lag"])
        pd.testing.assert_frame_equal(tables[name][keys], whole[name][keys])
    assert tables["annual"]["year"].eq("2020").any()
    assert_changes_follow_levels(tables)
    assert report.before_window == PERIODS[:3]
    assert "before_window" not in [each.code for each in report.warnings]

    now, then = (each["changes"].query("period == @START") for each in (tables, first[0]))
    moved = now["change"].to_numpy() - then["change"].to_numpy()
    assert moved.any() == (policy == "revise")
    np.testing.assert_allclose(now["se"], np.hypot(then["se"], moved), atol=1e-6)


def test_a_first_release_says_that_it_has_nothing_to_keep(tmp_path):
    tables, report = windowed(tmp_path, None)
    assert tables["totals"]["period"].tolist() == PERIODS[3:]
    assert "before_window" in [each.code for each in report.warnings]


def test_changed_areas_are_refused(tmp_path, first):
    inputs = make_inputs(PERIODS[3:], sizes={"1": 6, "2": 3, "10": 1})
    with pytest.raises(InputError, match=r"the areas 1f are new.*\n.*Remove `window`"):
        windowed(tmp_path, first, inputs)
