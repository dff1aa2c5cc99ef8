from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from panelsae.artifacts import survey as artifacts
from panelsae.config.survey import DesignSettings, Measure
from panelsae.errors import InputError
from panelsae.periods import period_range
from panelsae.survey.direct import estimate_direct
from tests.shared_data import shared
from tests.survey.real_surveys import ene_records, eph_areas, eph_records
from tests.survey.small_survey import AREAS, INCOME, RATE, persons, small_sample


def one_period(sample, measure=RATE, **design):
    result = estimate_direct({"2021Q1": sample}, AREAS, measure, "none", DesignSettings(**design))
    artifacts.DIRECT.check(result.areas)
    artifacts.DIRECT_PROVINCES.check(result.provinces)
    artifacts.COVARIANCE.check(result.covariance)
    return result


@pytest.mark.parametrize("rule", ["adjust", "certainty"])
def test_real_strata_and_clusters_match_the_reference(rule):
    expected = pd.read_csv(shared("reference/direct/ene_regions.csv"), dtype={"area": str})
    areas = expected[["area"]].assign(province="Chile")
    design = DesignSettings(single_psu=rule)
    result = estimate_direct({"2020Q1": ene_records()}, areas, RATE, "none", design)
    found = result.areas.set_index("area").loc[expected.area]
    np.testing.assert_allclose(found.direct, expected.rate, rtol=1e-8)
    np.testing.assert_allclose(found.total, expected.total, rtol=1e-8)
    np.testing.assert_allclose(found.variance**0.5, expected[f"rate_se_{rule}"], rtol=1e-8)
    if rule == "certainty":
        np.testing.assert_allclose(
            found.total_variance**0.5, expected.total_se_certainty, rtol=1e-8
        )
    (count,) = result.report.design
    assert (count.strata, count.single_psu_strata, result.report.single_psu) == (392, 4, rule)
    assert f"up to 4 in a period. Their variance follows the rule `design.single_psu: {rule}`" in (
        " ".join(result.report.notes)
    )


def test_covariance_between_real_quarters_matches_the_reference():
    expected = pd.read_csv(shared("reference/direct/eph_covariance.csv"), dtype={"area": str})
    records = {period: eph_records(period) for period in period_range("2021Q1", "2022Q2")}
    result = estimate_direct(records, eph_areas(), RATE, "2-2-2")
    diagonal = result.areas.assign(
        other_period=result.areas.period, covariance=result.areas.variance
    )
    keys = ["area", "period", "other_period"]
    found = pd.concat([result.covariance, diagonal]).set_index(keys).covariance
    both = expected.join(found.rename("ours"), on=keys).merge(result.areas, on=["area", "period"])
    assert len(both) == len(expected)
    assert ((both.ours.fillna(0) - both.covariance).abs() < 0.005 * both.variance).all()


def test_rates_match_the_published_ones():
    published = pd.read_csv(shared("data/eph/published_rates.csv"), dtype={"area": str})
    records = {period: eph_records(period) for period in period_range("2019Q1", "2023Q1")}
    both = estimate_direct(records, eph_areas(), RATE, "none").areas.merge(published)
    off = both[(both.direct - both.rate).abs() > 0.05 + 1e-9]
    assert len(both) == 542
    assert off[["area", "period"]].to_numpy().tolist() == [["22", "2019Q1"], ["29", "2019Q1"]]


def dense_deviations(sample, members):
    """Scaled, centred PSU totals of a domain rate's linearised variable, by the definition."""
    inside = sample.area.isin(members) * sample.labour_force * sample.weight
    rate = inside @ sample.unemployed / inside.sum()
    z = 100 * inside * (sample.unemployed - rate) / inside.sum()
    totals = z.groupby([sample.stratum, sample.psu]).sum()
    n, mean = (totals.groupby("stratum").transform(how) for how in ("size", "mean"))
    return ((totals - mean) * np.sqrt(n / (n - 1))).where(n > 1, totals)


def test_covariance_of_crossing_domains_with_partly_shared_psus():
    records = {
        period: small_sample(seed) for seed, period in enumerate(["2020Q4", "2021Q1", "2021Q4"])
    }
    records["2021Q1"] = records["2021Q1"].query("psu != 4 and stratum != 1")
    result = estimate_direct(records, AREAS, RATE, "4")
    for table, code, members in [
        (result.covariance, "b", "b"),
        (result.province_covariance, "P", "ab"),
    ]:
        found = table.set_index(list(table.columns[:3])).covariance
        for first, second in combinations(records, 2):
            a, b = (dense_deviations(records[p], list(members)) for p in (first, second))
            assert found[code, first, second] == pytest.approx((a * b).sum())


def test_independent_samples_have_no_covariance_though_their_numbers_recur():
    records = {"2021Q1": small_sample(0), "2021Q2": small_sample(1)}
    assert estimate_direct(records, AREAS, RATE, "none").covariance.empty


def test_row_order_changes_nothing():
    shuffled = small_sample().sample(frac=1, random_state=1)
    pd.testing.assert_frame_equal(one_period(shuffled).areas, one_period(small_sample()).areas)


def test_persons_left_out_stay_in_the_design():
    sample = small_sample()
    sample.loc[sample.psu == 4, "labour_force"] = 0.0
    expected = (dense_deviations(sample, ["a"]) ** 2).sum()
    assert one_period(sample).areas.variance[0] == pytest.approx(expected)
    dropped = one_period(sample.query("labour_force == 1")).areas.variance[0]
    assert dropped != pytest.approx(expected, rel=1e-3)


def test_a_mean_uses_its_own_weight_and_skips_missing_values():
    sample = persons(income=[10, 20, 99, np.nan, 40.0], own=[1, 3, 0, 5, 4.0], weight=7.0)
    result = one_period(sample, Measure(kind="mean", variable="income", weight="own"))
    row = result.areas.iloc[0]
    assert (row.n, row.denominator, row.direct, row["size"]) == (3, 8, 28.75, 64 / 26)
    z = np.array([1 * -18.75, 3 * -8.75, 4 * 11.25]) / 8
    assert row.variance == pytest.approx(5 / 4 * z @ z)
    assert "ignore clustering" in result.report.notes[0]


@pytest.mark.parametrize(("strata", "factor"), [("area", 2), ("province", 5 / 4), ("none", 7 / 6)])
def test_what_stands_in_for_strata(strata, factor):
    sample = persons(area=list("aabbbcc"), household=range(7), income=np.arange(7.0))
    assert one_period(sample, INCOME, strata=strata).areas.variance[0] == pytest.approx(factor / 8)


@pytest.mark.parametrize("rule", ["adjust", "certainty"])
@pytest.mark.parametrize("measure", [RATE, INCOME])
def test_one_psu_never_passes_for_exact(rule, measure):
    sample = small_sample().assign(area=lambda s: s.area.mask(s.area == "c", "a"))
    sample.loc[sample.stratum == 5, "area"] = "c"
    result = one_period(sample, measure, single_psu=rule)
    assert np.isnan(result.areas.variance[2])
    assert result.areas.total_variance[2] != 0
    assert (result.report.without_variance, result.report.smoothed_provinces) == (1, 1)
    small, large = result.provinces.iloc[1], result.provinces.iloc[0]
    assert 0.3 < small.variance * small["size"] / (large.variance * large["size"]) < 3


def test_certainty_strata_alone_give_no_variance_rather_than_zero():
    sample = persons(stratum=[1, 1, 2, 2], psu=1, unemployed=[1.0, 0, 0, 0])
    assert one_period(sample, single_psu="certainty").areas.variance.isna().all()


def test_the_rule_fail_names_the_areas():
    sample = persons(area=list("aab"), psu=[1, 2, 3])
    with pytest.raises(InputError, match=r"1 strata have a single PSU, in the areas b\."):
        one_period(sample, single_psu="fail")


@pytest.mark.parametrize("answer", [0.0, 1.0])
def test_rates_of_0_and_100(answer):
    result = one_period(small_sample().assign(unemployed=answer))
    assert (result.areas.direct == 100 * answer).all()
    assert (result.areas.variance == 0).all()
    assert (result.provinces[["variance", "total_variance"]] > 0).all(axis=None)
    assert result.report.zero_variance == 3


def test_a_province_without_sample_in_a_period_has_no_row():
    records = {"2021Q1": small_sample(), "2021Q2": small_sample().query("area != 'c'")}
    result = estimate_direct(records, AREAS, RATE, "4")
    assert list(result.provinces.province) == ["P", "P", "Q"]
    assert list(result.province_covariance.province) == ["P"]


def test_an_unknown_area_is_an_error():
    with pytest.raises(InputError, match="lacks z"):
        one_period(persons(area=["a", "a", "z"]))
    with pytest.raises(InputError, match="lacks some of its codes"):
        one_period(persons(area=["1500", "2750"]))
