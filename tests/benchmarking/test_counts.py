"""The errors of counts, and steadier denominators."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.artifacts.survey import DENOMINATOR_COVARIANCE
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.populations import read_populations
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.survey.direct import estimate_direct
from tests.benchmarking.cases import (
    PERIODS,
    aggregate,
    assert_adds_up,
    edited,
    make_inputs,
    row,
    run,
)

AREAS = pd.DataFrame({"area": list("abcd"), "province": "1"})


def panel(*, calibrated):
    """Twelve lasting PSUs an area, with unequal weights and new persons in each period."""
    rng, records = np.random.default_rng(0), {}
    weights = rng.lognormal(3, 0.4, 48)
    for period in PERIODS:
        psu = rng.integers(48, size=900)
        rows = pd.DataFrame({"area": AREAS["area"].to_numpy()[psu // 12], "psu": psu})
        rows = rows.assign(
            weight=weights[psu], y=rng.random(900) < 0.2, active=rng.random(900) < 0.6
        )
        if calibrated:
            rows["weight"] *= 5000 / rows.groupby("area")["weight"].transform("sum")
        records[period] = rows.astype({"y": float, "active": float, "area": "str"})
    return records


@pytest.mark.parametrize("calibrated", [False, True])
def test_a_denominator_has_the_textbook_error_of_a_total_or_of_a_share(calibrated):
    records = panel(calibrated=calibrated)
    direct = estimate_direct(records, AREAS, Measure(variable="y", among="active"), "4")

    def deviations(period):
        rows = records[period].query("area == 'b'")
        share = np.average(rows["active"], weights=rows["weight"])
        totals = (rows["weight"] * (rows["active"] - share * calibrated)).groupby(rows["psu"]).sum()
        return (totals - totals.mean()) / (share * rows["weight"].sum()) * (12 / 11) ** 0.5

    for other in PERIODS[:2]:
        found = row(direct.denominator_covariance, code="b", period=PERIODS[0], other_period=other)
        assert found["relative"] == pytest.approx(deviations(PERIODS[0]) @ deviations(other))


def with_errors(case, relative=0.01):
    """Each area's denominator has this relative variance, apart from all others."""
    areas = case.direct.assign(level="area", code=case.direct["area"], relative=relative)
    squares = areas.eval("part = relative * denominator ** 2").groupby(["province", "period"])
    sums = squares[["part", "denominator"]].sum().eval("relative = part / denominator ** 2")
    provinces = sums.reset_index().eval("code = province").assign(level="province")
    rows = pd.concat([areas, provinces]).eval("other_period = period")
    return replace(
        case.inputs, denominator_covariance=rows[[*DENOMINATOR_COVARIANCE.schema.columns]]
    )


def test_a_count_carries_the_errors_of_its_rate_and_its_denominator():
    cell = row(benchmark(with_errors(make_inputs())).estimates, area="2a", period="2020Q3")
    rng = np.random.default_rng(0)
    counts = rng.normal(cell["estimate"], cell["se"], 10**5) * rng.normal(1, 0.1, 10**5)
    assert cell["count_se"] == pytest.approx(counts.std() * cell["denominator"] / 100, rel=0.01)
    assert cell["count_upper"] - cell["count"] == pytest.approx(1.96 * cell["count_se"], rel=1e-4)


def test_a_rate_within_another_has_the_error_of_that_count():
    outer = benchmark(with_errors(make_inputs(seed=1, level=60)))
    inner = benchmark(replace(make_inputs().inputs, outer=outer))
    for name in ("estimates", "provinces", "totals"):
        assert_allclose(getattr(inner, name)["denominator_se"], getattr(outer, name)["count_se"])


def test_smoothed_denominators_have_the_error_that_they_make():
    case = make_inputs(sizes={str(province): 3 for province in range(150)})
    true = case.direct["area"].str[-1].map({"a": 1e4, "b": 2e4, "c": 7e4}).to_numpy()
    direct = case.direct.assign(
        denominator=true * np.random.default_rng(0).normal(1, 0.1, len(true))
    )
    case = replace(case, direct=direct, direct_provinces=aggregate(direct))
    result = benchmark(with_errors(case), "rate", BenchmarkSettings(smooth_denominators=True))
    errors = result.estimates["denominator"] - true
    assert (errors / true).std() < 0.09
    assert (errors / result.estimates["denominator_se"]).std() == pytest.approx(1, abs=0.07)
    assert_adds_up(result.estimates.query("province == '7'"), result.provinces)


def test_no_average_crosses_the_arrival_of_a_new_area():
    case = make_inputs(sizes={"1": 3}, unsampled=[("1c", period) for period in PERIODS[:3]])
    case = edited(case, "direct", "area == area", denominator=5e3)
    case = edited(case, "direct", "area == '1b' and period < '2020Q4'", denominator=1e4)
    case = replace(case, direct_provinces=aggregate(case.direct))
    smoothed = run(case, smooth_denominators=True).estimates
    assert_allclose(smoothed["denominator"].dropna(), case.direct["denominator"])


def test_the_areas_whose_weights_swing_are_named():
    case = edited(make_inputs(), "direct", "area == area", denominator=1e4)
    case = edited(case, "direct", "area == '2b' and period == '2021Q1'", denominator=1.6e4)
    case = edited(case, "direct", "area == '1a' and period == '2021Q1'", denominator=1.4e4)
    case = replace(case, direct_provinces=aggregate(case.direct))
    (note,) = benchmark(case.inputs).record.notes
    assert (note.code, note.places) == ("denominators_swing", ["2b"])
    smooth = BenchmarkSettings(smooth_denominators=True)
    assert not benchmark(case.inputs, "rate", smooth).record.notes
    assert not benchmark(case.inputs, "mean").record.notes


def projections(folder, areas, years, scale=1.0):
    rows = areas[["area"]].merge(pd.DataFrame({"period": years}), how="cross")
    rows["population"] = scale * (44000 + 800 * (rows["period"] - 2020))
    rows.to_csv(folder / "populations.csv", index=False)
    return TableFile(file=str(folder / "populations.csv"))


def with_projections(case, table):
    inputs = replace(with_errors(case), populations=read_populations(table, case.areas, PERIODS))
    return benchmark(inputs, "rate", BenchmarkSettings(populations=table))


def test_projections_are_interpolated_and_published_as_they_are(tmp_path):
    case = make_inputs(unsampled=[("1a", "2020Q2")])
    result = with_projections(case, projections(tmp_path, case.areas, [2020, 2021]))
    cells = result.estimates.query("area == '1a'")
    assert_allclose(cells["denominator"], 43700 + 200 * np.arange(6))
    assert_allclose(cells["count_se"], cells["se"] * cells["denominator"] / 100)
    assert_allclose(result.totals["denominator"], 9 * cells["denominator"])
    assert_adds_up(result.estimates, result.provinces)


@pytest.mark.parametrize(
    ("years", "scale", "message"),
    [
        ([2020], 1, r"no population above 0 for 1a \(2021Q1\)"),
        ([2020, 2021], 1.6, "times the weights"),
    ],
)
def test_projections_of_other_years_or_persons_are_refused(tmp_path, years, scale, message):
    case = make_inputs()
    with pytest.raises(InputError, match=message):
        with_projections(case, projections(tmp_path, case.areas, years, scale))
