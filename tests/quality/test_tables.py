from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts.published import ESTIMATES_CSV
from panelsae.errors import InputError
from tests.benchmarking.cases import assert_adds_up, edited, make_inputs, row
from tests.quality.releases import assert_changes_follow_levels, gate, release, results_of

CELL = {"area": "1b", "period": "2020Q3"}
AT_CELL = "area == '1b' and period == '2020Q3'"


@pytest.mark.parametrize(
    ("kind", "level"), [("rate", 0.5), ("rate", 70), ("mean", 2.5e6), ("mean", -3e-6)]
)
def test_the_files_add_up_as_they_are_written(tmp_path, kind, level):
    inputs = make_inputs(level=level, spread=abs(level) / 5)
    tables, report = release(tmp_path, inputs, results={"x": results_of(inputs, kind=kind)})
    assert_adds_up(tables["estimates"], tables["provinces"], tolerance=1e-7)
    assert_changes_follow_levels(tables)
    assert gate(report, "adding_up").status == "pass"
    assert not pd.read_csv(tmp_path / "changes.csv", dtype=str)["change"].str.contains("e").any()


def test_the_last_bits_of_a_fit_do_not_reach_the_files(tmp_path):
    inputs = make_inputs()
    release(tmp_path, inputs)
    written = {file: file.read_bytes() for file in tmp_path.iterdir()}
    nudged = inputs.predictions.assign(model=np.nextafter(inputs.predictions["model"], 99))
    release(tmp_path, replace(inputs, predictions=nudged))
    assert written == {file: file.read_bytes() for file in tmp_path.iterdir()}


def test_one_period_has_empty_tables_of_changes(tmp_path):
    tables, report = release(tmp_path, make_inputs(["2021"], {"1": 1}))
    levels = ["estimates", "provinces", "totals", "annual", "province_annual", "total_annual"]
    changes = ["changes", "province_changes", "total_changes", "revisions"]
    rows = {name: len(table) for name, table in tables.items()}
    assert rows == dict.fromkeys(levels, 1) | dict.fromkeys(changes, 0)
    assert not report.draft


def test_a_table_without_denominators_is_released_with_a_warning(tmp_path):
    inputs = make_inputs(unsampled=[("1b", "2020Q3")])
    direct = inputs.direct.assign(denominator=np.nan, n=pd.NA, size=np.nan)
    tables, report = release(tmp_path, replace(inputs, direct=direct, direct_provinces=None))
    assert tables["estimates"]["direct"].count() == len(direct)
    assert row(tables["estimates"], **CELL)["flag"] == "no_sample"
    assert [warning.code for warning in report.warnings] == ["no_denominators"]
    assert not report.draft


def test_flags_follow_the_rse(tmp_path):
    inputs = make_inputs(["2021"], {"1": 7}, unsampled=[("1g", "2021")])
    errors = np.array([2.5, 2.51, 5, 5.01, 1, 1, 9])
    inputs = edited(
        inputs, "predictions", "mse > 0", model=[10.0] * 4 + [0, -10, 10], mse=errors**2
    )
    results = {"x": results_of(inputs, kind="mean", method="none")}
    tables, report = release(tmp_path, inputs, results=results)
    assert " ".join(tables["estimates"]["flag"]) == (
        "reliable caution caution unreliable unreliable reliable no_sample"
    )
    assert report.indicators["x"].flags["caution"] == 2
    tables, _ = release(tmp_path, inputs, results=results, caution_rse=5, unreliable_rse=20)
    assert list(tables["estimates"]["flag"][[0, 5]]) == ["unreliable", "caution"]


def test_a_suppressed_figure_is_in_no_table(tmp_path):
    previous = release(tmp_path, make_inputs(["2020Q2", "2020Q3"]))
    inputs = edited(make_inputs(), "predictions", AT_CELL, mse=49.0)
    tables, report = release(tmp_path, inputs, previous, suppress_rse=50)
    hidden = row(tables["estimates"], **CELL)
    assert hidden["flag"] == "suppressed"
    assert hidden["direct":"rse"].isna().all()
    assert pd.isna(hidden["count"])
    changes = tables["changes"]
    touching = changes.eval("area == '1b' and (period == '2020Q3' or base_period == '2020Q3')")
    for column in ("change", "se", "lower", "upper"):
        assert list(changes[column].isna()) == list(touching)
    assert row(tables["revisions"], **CELL)[["revised", "revision"]].isna().all()
    assert report.indicators["jobless"].suppressed == 1


def test_unsampled_areas_can_be_suppressed(tmp_path):
    inputs = make_inputs(unsampled=[("1b", "2020Q3")])
    tables, _ = release(tmp_path, inputs, suppress_unsampled=True)
    assert list(tables["estimates"].query("flag == 'suppressed'")["area"]) == ["1b"]


def test_nothing_published_depends_on_a_direct_figure_of_too_few(tmp_path):
    """With the model and the provinces held fixed, any trace of it would show as a difference."""
    inputs = edited(make_inputs(), "direct", AT_CELL, n=9)
    tables, report = release(tmp_path, inputs)
    other, other_report = release(
        tmp_path, edited(inputs, "direct", AT_CELL, direct=77.0, variance=9.0)
    )
    assert report == other_report
    assert all(table.equals(other[name]) for name, table in tables.items())
    assert report.indicators["jobless"].direct_withheld == 2
    tables, _ = release(tmp_path, inputs, minimum_respondents=9)
    assert tables["estimates"]["direct"].notna().all()


def test_a_second_figure_hides_one_that_a_difference_would_reveal(tmp_path):
    inputs = edited(make_inputs(), "direct", AT_CELL, n=9)
    inputs = edited(inputs, "direct", "area == '1d'", n=20)
    estimates = release(tmp_path, inputs, protect_by_difference=True)[0]["estimates"]
    hidden = estimates.loc[estimates["direct"].isna(), ["area", "period"]]
    assert hidden.to_numpy().tolist() == [["1b", "2020Q3"], ["1d", "2020Q3"]]
    estimates = release(tmp_path, make_inputs(), protect_by_difference=True)[0]["estimates"]
    assert estimates["direct"].notna().all()


def test_names_survive_and_a_damaged_file_is_refused(tmp_path):
    inputs = edited(make_inputs(), "areas", "area in ['1a', '1b']", name=["NA", 'Río, "007"'])
    tables, _ = release(tmp_path, inputs)
    assert list(tables["estimates"]["name"].unique()[:2]) == ["NA", 'Río, "007"']
    tables["estimates"].drop(columns="se").to_csv(tmp_path / "estimates.csv")
    with pytest.raises(InputError, match="lacks the columns se"):
        ESTIMATES_CSV.read(tmp_path / "estimates.csv")
