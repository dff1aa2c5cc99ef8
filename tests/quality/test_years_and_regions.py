"""Annual averages, further levels and totals, as a reader of the files finds them."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from panelsae.artifacts.quality import SeriesBreak
from panelsae.artifacts.survey import UnitsReport
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.periods import period_range
from panelsae.reading.areas import read_areas
from panelsae.regions import CODES, NAMES, region_table
from tests.benchmarking.cases import edited, make_inputs, row
from tests.quality.releases import gate, release, results_of

NINE = period_range("2020Q1", "2022Q1")
FIGURES = ["estimate", "se", "lower", "upper", "rse", "count", "count_se", "count_lower"]
FIGURES += ["count_upper"]
UNITS = UnitsReport(unit="panel", units=1, repeated=True, persons=[])


def survey(periods=NINE, seed=0, **more):
    """West holds the provinces 1 and 2. The coast cuts across them, and leaves other areas out."""
    inputs = make_inputs(periods, seed=seed, **more)
    areas = inputs.areas
    island = areas["province"].map({"1": "W", "2": "W", "10": "E"})
    zone = areas["area"].map({"1a": "coast", "1b": "coast", "2a": "coast", "1c": "hills"})
    levels = {CODES + "island": island, NAMES + "island": island + "!"}
    levels |= {CODES + "zone": zone, NAMES + "zone": zone}
    return replace(inputs, areas=areas.assign(**levels))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    inputs = survey()
    results = {"jobless": results_of(inputs, method="none")}
    return release(tmp_path_factory.mktemp("plain"), inputs, results=results)[0]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return release(tmp_path_factory.mktemp("first"), survey())


def test_a_year_and_its_change_have_the_joint_error(plain):
    cells = plain["estimates"].query("area == '2b'")[:8]
    lags = np.abs(np.arange(8)[:, None] - np.arange(8))
    covariance = 0.7**lags * np.outer(cells["se"], cells["se"])
    weights = np.kron(np.eye(2), np.ones(4)) * cells["denominator"].to_numpy()
    weights /= weights.sum(axis=1, keepdims=True)
    years, step = plain["annual"].query("area == '2b'"), weights[1] - weights[0]
    assert list(years["year"]) == ["2020", "2021"]
    assert_allclose(years["estimate"], weights @ cells["estimate"], atol=1e-6)
    assert_allclose(years["se"] ** 2, np.diag(weights @ covariance @ weights.T), rtol=1e-5)
    assert_allclose(years["change"], [np.nan, step @ cells["estimate"]], atol=1e-6)
    assert_allclose(years["change_se"] ** 2, [np.nan, step @ covariance @ step], rtol=1e-5)
    assert_allclose(years["count_se"], years["se"] * years["denominator"] / 100, atol=0.01)


def test_a_region_across_provinces_has_the_error_of_its_areas_mean(plain):
    cells = plain["estimates"].merge(
        survey().predictions[["area", "period", "shared_0", "shared_1"]]
    )
    cells = cells.query("period == '2021Q3' and area in ['1a', '1b', '2a']")
    shared, w = cells[["shared_0", "shared_1"]].to_numpy(), cells["denominator"].to_numpy()
    covariance = shared @ shared.T
    np.fill_diagonal(covariance, cells["se"] ** 2)
    coast = row(plain["regions"], level="zone", code="coast", period="2021Q3")
    assert coast["estimate"] == pytest.approx(w @ cells["estimate"] / w.sum())
    assert coast["se"] == pytest.approx(np.sqrt(w @ covariance @ w) / w.sum(), rel=1e-6)
    assert (coast["count"], coast["n"]) == (cells["count"].sum(), cells["n"].sum())


def test_a_region_of_one_place_is_that_place(first):
    tables = first[0]
    for name, own, place, code, columns in (
        ("regions", "provinces", "province == '10'", "E", FIGURES),
        ("regions", "estimates", "area == '1c'", "hills", FIGURES),
        ("region_changes", "changes", "area == '1c'", "hills", ["change", "se", "lag"]),
        ("region_annual", "annual", "area == '1c'", "hills", [*FIGURES, "change_se"]),
    ):
        found = tables[name][tables[name]["code"] == code][columns].astype(float)
        assert_allclose(found, tables[own].query(place)[columns].astype(float), atol=0.011, rtol=0)


def test_the_years_of_all_levels_add_up(first):
    tables = first[0]
    total = tables["total_annual"].set_index("year")
    islands = tables["region_annual"].query("level == 'island'")
    for rows in (tables["annual"], tables["province_annual"], islands):
        sums = rows.eval("mass = estimate * denominator").groupby("year").sum(numeric_only=True)
        assert_allclose(sums["count"], total["count"], rtol=0, atol=1e-6)
        assert_allclose(sums["mass"] / sums["denominator"], total["estimate"], rtol=1e-7)


def test_a_year_that_lacks_a_period_has_no_row(tmp_path):
    tables, _ = release(tmp_path, survey([each for each in NINE if each != "2020Q3"]))
    assert set(tables["annual"]["year"]) == {"2021"}
    assert tables["annual"]["change"].isna().all()
    assert release(tmp_path, survey(NINE[:3]))[0]["region_annual"].empty


def test_no_year_or_region_depends_on_a_withheld_figure(tmp_path):
    """Two surveys that publish the same periods, but differ in two withheld figures."""
    inputs, cell = survey(), "period == '2021Q2' and area == '{}'"
    sizes = inputs.direct.query("period == '2021Q2'").set_index("area")["denominator"]
    inputs = edited(inputs, "direct", cell.format("1e"), n=12)
    found = []
    for shift in (0, 0.5):
        moved = {"1a": 8 + shift, "1e": 8 - shift * sizes["1a"] / sizes["1e"]}
        each = edited(inputs, "direct", cell.format("1a"), n=3, direct=moved["1a"])
        for area, value in moved.items():
            each = edited(each, "predictions", cell.format(area), model=value)
        results = {"jobless": results_of(each, method="difference")}
        found.append(release(tmp_path, each, results=results)[0])
    hidden = found[0]["estimates"].query("flag == 'suppressed'")
    assert list(hidden["area"]) == ["1a", "1e"]
    assert hidden[FIGURES].isna().all(axis=None)
    for name in ("annual", "province_annual", "regions", "region_changes", "region_annual"):
        # The rounding of counts can move a person between the published areas.
        one, other = (each[name].filter(regex="^(?!count)") for each in found)
        assert_frame_equal(one, other, rtol=0, atol=1e-6)
    tables = found[0]
    assert row(tables["annual"], area="1a", year="2021")["flag"] == "suppressed"
    assert tables["regions"].query("flag == 'suppressed'")["code"].tolist() == ["coast"]


def test_kept_years_and_regions_stay_as_published_and_new_ones_follow_the_kept(tmp_path, first):
    later = survey(period_range("2020Q1", "2022Q4"), seed=1)
    tables, _ = release(tmp_path, later, first, revisions="keep")
    for name in ("annual", "total_annual", "region_annual", "regions", "region_changes"):
        rows = tables[name]
        old = rows["year"] < "2022" if "year" in rows else rows["period"] <= "2022Q1"
        assert_frame_equal(rows[old].reset_index(drop=True), first[0][name], check_exact=True)
    cells = tables["estimates"].query("area == '1a' and period >= '2022'")
    year = row(tables["annual"], area="1a", year="2022")
    assert year["estimate"] == pytest.approx(
        np.average(cells["estimate"], weights=cells["denominator"])
    )


def test_a_region_of_kept_figures_carries_their_revision_in_its_error(tmp_path, first):
    older = {name: rows for name, rows in first[0].items() if "region" not in name}, first[1]
    later = survey(period_range("2020Q1", "2022Q2"), seed=1)
    today, kept = (
        row(
            release(tmp_path, later, older, revisions=policy)[0]["regions"],
            code="coast",
            period="2021Q1",
        )
        for policy in ("revise", "keep")
    )
    assert kept["estimate"] == row(first[0]["regions"], code="coast", period="2021Q1")["estimate"]
    assert kept["se"] == pytest.approx(np.hypot(today["se"], kept["estimate"] - today["estimate"]))


def test_no_year_mixes_two_territories(tmp_path):
    inputs, split = (
        survey(),
        SeriesBreak(period="2020Q3", areas=["1a", "1d"], provinces=[], total=False),
    )
    results = {"jobless": replace(results_of(inputs), units=UNITS)}
    tables, _ = release(tmp_path, inputs, results=results, breaks=[split])
    for rows in (
        tables["annual"].query("area == '1a'"),
        tables["region_annual"].query("code == 'coast'"),
    ):
        assert list(rows["estimate"].isna()) == list(rows["series_break"]) == [True, False]
        assert rows["change"].isna().all()
    moves = tables["region_changes"].query("period == '2020Q3'").set_index("code")["change"]
    assert moves.isna().to_dict() == {"E": False, "W": False, "coast": True, "hills": False}


def test_totals_are_means_times_denominators_and_add_up(tmp_path):
    inputs = survey()
    means, (tables, report) = (
        release(tmp_path, inputs, results={"pay": results_of(inputs, kind=kind)})
        for kind in ("mean", "total")
    )
    for name in ("estimates", "provinces", "totals", "regions", "annual", "region_annual"):
        expected = means[0][name][["estimate", "se"]].mul(means[0][name]["denominator"], axis=0)
        assert_allclose(tables[name][["estimate", "se"]], expected, rtol=1e-7)
    assert_allclose(
        tables["estimates"].groupby("period")["estimate"].sum(), tables["totals"]["estimate"]
    )
    assert gate(report, "adding_up").status == "pass"


def test_a_total_needs_every_denominator():
    with pytest.raises(InputError, match=r"1a \(2020Q2\) have no sample"):
        results_of(survey(unsampled=[("1a", "2020Q2")]), kind="total")


def test_further_levels_are_read_from_the_area_table(tmp_path):
    file, head = tmp_path / "areas.csv", "area,name,province,province_name,Zone,zone_name,belt\n"
    file.write_text(head + "1,A,1,P,07,Coast,x\n2,B,1,P,7,,x\n3,C,2,Q,,,y\n")
    found = region_table(read_areas(TableFile(file=str(file)), ["zone", "belt"]))
    expected = [["zone", "07", "Coast"], ["belt", "x", "x"], ["belt", "y", "y"]]
    assert found[["level", "code", "name"]].to_numpy().tolist() == expected
    file.write_text(head + "1,A,1,P,7,Coast,\n2,B,1,P,7,Hills,\n")
    with pytest.raises(InputError, match=r"(?s)zone 7 has several names.*belt.*is empty"):
        read_areas(TableFile(file=str(file)), ["zone", "belt"])
    with pytest.raises(InputError, match="island"):
        read_areas(TableFile(file=str(file)), ["island"])
