import json

import numpy as np
import pandas as pd
import pytest

from panelsae.audit.manifest import read_manifest
from panelsae.audit.tracing import trace_figure
from panelsae.audit.verification import verify_release
from panelsae.checking.inspection import inspect_project
from panelsae.config.loading import parse_config
from panelsae.errors import InputError
from tests.in_process import jobs_in_process, run_jobs
from tests.poverty.oracle import census, measures_of
from tests.projects import write_config

INCOME = {"variable": "y", "members": "members"}
MAPPED = INCOME | {
    "kind": "poverty",
    "line": "lines.csv",
    "unit_covariates": ["x"],
    "model": {"frame": "frame.csv", "shift": "estimated"},
}
CONFIG = {
    "areas": {"file": "areas.csv", "levels": ["coast"]},
    "microdata": [
        {
            "files": "homes_{period}.csv",
            "variables": {n: n for n in ("area", "weight", "x", "y", "members")},
        }
    ],
    "indicators": {
        "poverty": MAPPED,
        "gap": MAPPED | {"measure": "gap"},
        "severity": INCOME | {"kind": "poverty", "measure": "severity", "line": 700},
        "gini": INCOME | {"kind": "gini"},
    },
}
LINES = {("0", "2020"): 600, ("1", "2020"): 700, ("0", "2021"): 650, ("1", "2021"): 800}


def write_project(folder):
    """Ten areas, of which 8 and 9 have no sample. Gives the sample of 2021."""
    frame, sample = (
        each.rename(columns={"weight": "members"})
        for each in census(areas=10, size=500, sampled=60)
    )
    frame.drop(columns="y").to_csv(folder / "frame.csv", index=False)
    codes = np.arange(10)
    areas = {"area": codes, "name": codes, "province": codes % 2, "province_name": codes % 2}
    pd.DataFrame(areas | {"coast": codes // 5}).to_csv(folder / "areas.csv", index=False)
    lines = pd.Series(LINES, name="line").rename_axis(["province", "period"])
    lines.to_csv(folder / "lines.csv")
    for year, rows in (("2020", sample[::2]), ("2021", sample[1::2])):
        rows = rows.assign(weight=10.0 + rows.index % 13)
        if year == "2020":  # area 0 has one household
            rows = rows[(rows["area"] > 0) | (rows.index == 0)]
        rows.to_csv(folder / f"homes_{year}.csv", index=False)
    write_config(folder, CONFIG)
    return rows


def test_poverty_and_inequality_go_through_every_stage(tmp_path, monkeypatch):
    sample = write_project(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert not inspect_project().problems
    with jobs_in_process():
        run_jobs(tmp_path)
    release = tmp_path / "results/releases/2021"
    manifest = read_manifest(release)
    assert not verify_release(release, manifest)
    assert [step.rule for step in manifest.jobs].count("fit_incomes") == 1
    areas, provinces, totals, regions = (
        pd.read_csv(release / f"{name}.csv").query("period == 2021").set_index("indicator")
        for name in ("estimates", "provinces", "totals", "regions")
    )

    def survey(rows, line):
        return measures_of(
            rows["y"].to_numpy(), (rows["weight"] * rows["members"]).to_numpy(), line
        )

    for province in (0, 1):
        own = sample[sample["area"] % 2 == province]
        expected = survey(own, LINES[str(province), "2021"])
        expected |= {"poverty": expected["headcount"], "severity": survey(own, 700)["severity"]}
        found = provinces.loc[provinces["province"] == province, "estimate"]
        assert found.to_dict() == pytest.approx({name: expected[name] for name in found.index})
    assert totals.loc["gini", "estimate"] == pytest.approx(survey(sample, 700)["gini"])
    assert areas.loc["poverty", "count"].sum() == totals.loc["poverty", "count"] > 0
    assert areas.drop("poverty")["count"].isna().all()
    assert areas["estimate"].notna().all()
    assert not areas.loc["gini", "benchmarked"].any()
    assert set(regions.index) == {"poverty", "gap", "severity"}
    warnings = json.loads((release / "quality.json").read_text())["warnings"]
    assert ("gini", "no_regions") in {(each["indicator"], each["code"]) for each in warnings}
    spared = {each["indicator"] for each in warnings if "left out of the fit" in each["reason"]}
    assert spared == set(CONFIG["indicators"])

    trace = trace_figure(release, "gap", "3")
    assert sum(trace.parts.values()) == pytest.approx(trace.estimate)
    assert {"frame.csv", "lines.csv"} <= {source.file for source in trace.sources}


def test_check_finds_a_faulty_frame_and_missing_lines(tmp_path, monkeypatch):
    write_project(tmp_path)
    monkeypatch.chdir(tmp_path)
    pd.read_csv("frame.csv").query("area != 9").to_csv("frame.csv", index=False)
    pd.read_csv("lines.csv")[1:].to_csv("lines.csv", index=False)
    assert {(each.place, each.cause) for each in inspect_project().problems} == {
        ("frame.csv", "has no units in 9."),
        ("lines.csv", "has no line for province 0 (2020)."),
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"kind": "poverty"}, "give the poverty `line`"),
        ({"kind": "poverty", "line": -5}, "a positive number"),
        ({"kind": "mean", "line": 5}, "`line` needs `kind: poverty`"),
        ({"kind": "gini", "probability": 0.1}, "`probability` needs `kind: quantile`"),
        ({"kind": "gini", "benchmark": "ratio"}, "do not add up"),
        ({"kind": "gini", "benchmark": {"level": "total"}}, "do not add up"),
        ({"kind": "quantile", "benchmark": {"span": "year"}}, "do not add up"),
        ({"kind": "quantile", "seasonal_adjustment": True}, "would make the areas add up"),
        ({"kind": "gini", "model": "unit_ar1"}, "choose an area-level model"),
        ({"kind": "gini", "direct": "horvitz_thompson"}, "no total"),
        (MAPPED | {"model": {"frame": "f.csv", "clusters": True}}, "cannot take `model.clusters`"),
        (MAPPED | {"model": {"frame": "f.csv", "non_positive": "leave_out"}}, "drop the poorest"),
        (MAPPED | {"units": "panel"}, "needs single incomes"),
        (MAPPED | {"candidates": ["rao_yu"]}, "cannot take `candidates`"),
    ],
)
def test_settings_that_cannot_go_together_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        parse_config(CONFIG | {"indicators": {"figure": INCOME | settings}})


@pytest.mark.parametrize("name", ["poverty", "severity", "gini"])
@pytest.mark.parametrize("tie", ["by", "within", "outer", "of"])
def test_they_take_no_groups_and_do_not_nest(name, tie):
    figure, rate = CONFIG["indicators"][name], {"variable": "x"}
    indicators = {
        "by": {"figure": figure | {"by": ["size"]}},
        "within": {"figure": figure | {"within": "rate"}, "rate": rate},
        "outer": {"figure": figure, "rate": rate | {"within": "figure", "among": "x"}},
        "of": {"figure": figure, "rest": {"kind": "remainder", "of": "figure"}},
    }[tie]
    sizes = {"size": {"small": "members < 3", "large": "members >= 3"}}
    with pytest.raises(InputError, match="rate"):
        parse_config(CONFIG | {"breakdowns": sizes, "indicators": indicators})
