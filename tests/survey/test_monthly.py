"""A monthly survey, from its labels and files to the overlap of a 4-8-4 rotation."""

from contextlib import chdir

import numpy as np
import pandas as pd
import pytest

from panelsae.cleaning.concordance import Geography, read_concordance
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import load_config, parse_config
from panelsae.config.tables import TableFile
from panelsae.documents.sdmx import time_period
from panelsae.periods import period_as_written, period_range
from panelsae.runner.plan import make_plan
from panelsae.survey.panels import assign_panels
from tests.shared_data import ROOT, shared

MINIMAL = {"areas": {"file": "areas.csv"}, "indicators": {"rate": {"variable": "x"}}}


@pytest.mark.parametrize("text", ["2023M05", "2023-05", "202305", "May 2023", "mayo de 2023"])
def test_a_month_is_a_period_only_in_a_monthly_survey(text):
    assert str(period_as_written(text, "monthly")) == "2023M05"
    assert str(period_as_written(text, None)) == "2023Q2"
    periods = {"release": {"period": text}, "quality": {"revise_periods": [text]}}
    for more, label in (({"frequency": "monthly"}, "2023M05"), ({}, "2023Q2")):
        config = parse_config(MINIMAL | periods | more)
        assert [config.release.period, *config.quality.revise_periods] == [label, label]
        assert type(config.release).model_validate_json(config.release.model_dump_json()) == (
            config.release
        )


def test_months_follow_the_calendar():
    assert period_range("2022M11", "2023M01") == ["2022M11", "2022M12", "2023M01"]
    assert time_period("2023M01") == "2023-01"


def test_a_concordance_changes_in_its_month(tmp_path):
    (tmp_path / "c.csv").write_text("old,new,last\n1,2,2023-01\n3,2,2023-02\n")
    rows = read_concordance(TableFile(file=str(tmp_path / "c.csv")), ["2"], "monthly")
    assert list(rows["last"]) == ["2023M01", "2023M02"]


def test_households_that_rotate_4_8_4_are_put_in_their_panels():
    months, offsets = period_range("2020M01", "2022M06"), [0, 1, 2, 3, 12, 13, 14, 15]
    records = {}
    for at, month in enumerate(months):
        entries = np.repeat(at - np.array(offsets), 6)
        records[month] = pd.DataFrame(
            {
                "area": pd.array(["a", "b"] * 24, "str"),
                "weight": 1.0,
                "household": (entries + 20) * 10 + np.tile(np.arange(6), 8),
            }
        )
    report = assign_panels(records, "4-8-4").report
    assert report.warnings == []
    found = {each.lag: each.found for each in report.overlap}
    assert (found[1], found[12]) == (75, 50)


def test_a_month_of_the_cps_has_its_own_labour_force():
    shared("data/cps")
    with chdir(ROOT / "examples/cps"):
        config = load_config(ROOT / "examples/cps/config/config.yaml")
        plan = make_plan(config)
        areas = pd.read_csv(config.areas.file, dtype=str)["area"].tolist()
        records, _ = clean_period("2023M05", plan.raw_files["2023M05"], Geography(areas), "monthly")
    assert plan.periods == period_range("2022M01", "2023M12")
    assert 160e6 < (records["weight"] * records["labour_force"]).sum() < 170e6
