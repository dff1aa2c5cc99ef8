"""The ratio, Horvitz-Thompson and GREG estimators where domains cut across strata and PSUs."""

import numpy as np
import pandas as pd
import pytest

from panelsae.config.survey import DirectSettings
from panelsae.errors import InputError
from panelsae.survey.direct import estimate_direct
from panelsae.survey.totals import read_totals
from tests.survey.small_survey import AREAS, INCOME, RATE, small_sample

# R's survey 4.1 on small_sample(), with lonely.psu = "adjust": svyratio and svytotal of the design,
# and of calibrate() on the totals below (`variance` = age for the constants).
# Rows are a, b, c and P; columns are the rate, its standard error, the total and its own.
FROM_R = {
    "ratio": [
        (23.1256573, 3.67034717, 2967.14714, 397.03168),
        (19.4356244, 4.86036748, 863.890836, 258.72324),
        (29.027126, 5.32481448, 2303.39876, 506.022794),
        (22.1762296, 3.21935633, 3831.03798, 540.752134),
    ],
    "area": [
        (21.1625825, 3.30333575, 2713.60788, 421.301735),
        (20.1602058, 4.76909416, 982.012623, 257.916392),
        (29.1357793, 5.16164123, 2405.13647, 475.396322),
        (20.8866301, 3.00625582, 3695.62051, 553.815694),
    ],
    "province": [
        (21.7856474, 3.29723126, 2850.87264, 441.833409),
        (19.3474982, 4.80967977, 875.450629, 232.356033),
        (29.1357793, 5.16164123, 2405.13647, 475.396322),
        (21.1591983, 2.9864781, 3726.32327, 543.026412),
    ],
    "constants": [
        (21.5047223, 3.29473666, 2819.64165, 437.795609),
        (19.7354653, 4.8681616, 895.741738, 238.552221),
        (29.171741, 5.22090958, 2416.45322, 484.927092),
        (21.0497656, 2.9984055, 3715.38338, 542.72719),
    ],
}
BY_AREA = (
    "area,population,female,AGE\na,19000,9700,900000\nb,8000,3900,370000\nc,12000,6100,560000\n"
)
BY_PROVINCE = "province,population,female,age\nP,27000,13600,1270000\nQ,12000,6100,560000\n"


@pytest.fixture
def estimate(tmp_path):
    def estimate(totals=None, sample=None, measure=RATE, **settings):
        if totals:
            (tmp_path / "totals.csv").write_text(totals)
            settings = {"estimator": "greg", "totals": str(tmp_path / "totals.csv")} | settings
        direct = DirectSettings(**settings)
        records = {"2021Q1": small_sample() if sample is None else sample}
        known = read_totals(direct, AREAS)
        return estimate_direct(records, AREAS, measure, "none", direct=direct, totals=known)

    return estimate


def figures(result):
    rows = pd.concat([result.areas, result.provinces.head(1)])
    return np.c_[rows.direct, rows.variance**0.5, rows.total, rows.total_variance**0.5]


@pytest.mark.parametrize(
    ("case", "totals", "settings"),
    [
        ("ratio", None, {}),
        ("area", BY_AREA, {}),
        ("province", BY_PROVINCE, {}),
        ("constants", BY_PROVINCE, {"constants": "age"}),
    ],
)
def test_estimates_and_errors_match_r(estimate, case, totals, settings):
    np.testing.assert_allclose(figures(estimate(totals, **settings)), FROM_R[case], rtol=1e-7)


def test_greg_mean_is_the_textbook_regression_estimator(estimate):
    sample = small_sample().query("area == 'b'")
    x, w = np.c_[np.ones(len(sample)), sample.female, sample.age], sample.weight.to_numpy()
    fitting = x.T * (w / sample.age.to_numpy())
    slopes = np.linalg.solve(fitting @ x, fitting @ sample.income)
    expected = w @ sample.income + ([8000, 3900, 370000] - w @ x) @ slopes
    row = estimate(BY_AREA, measure=INCOME, constants="age").areas.iloc[1]
    assert (row.total, row.direct) == pytest.approx((expected, expected / 8000))


def test_redundant_totals_change_nothing_unless_they_contradict(estimate):
    sample = small_sample().eval("male = 1 - female")
    table = (
        "province,population,female,age,male\nP,27000,13600,1270000,{}\nQ,12000,6100,560000,5900\n"
    )
    found = figures(estimate(table.format(13400), sample))
    np.testing.assert_allclose(found, FROM_R["province"], rtol=1e-7)
    with pytest.raises(InputError, match="totals of province P:"):
        estimate(table.format(13000), sample)
    chosen = estimate(table.format(13000), sample, variables=["population", "female", "age"])
    np.testing.assert_allclose(figures(chosen), FROM_R["province"], rtol=1e-7)


def test_totals_are_taken_from_the_period_at_hand(estimate):
    rows = "".join(f"{p},2020Q4,1\n{p},2021Q1,{n}\n" for p, n in [("P", 27000), ("Q", 12000)])
    result = estimate("province,period,population\n" + rows, measure=INCOME)
    assert list(result.provinces.denominator) == pytest.approx([27000, 12000])


def test_horvitz_thompson_divides_the_total_by_the_known_denominator(estimate):
    totals = "area,denominator\na,13000\nb,5000\nc,9000\nd,4000\n"
    found = figures(estimate(totals, estimator="horvitz_thompson"))
    of_totals = np.array(FROM_R["ratio"])[:, 2:]
    expected = np.c_[100 * of_totals / np.c_[[13000, 5000, 9000, 18000]], of_totals]
    np.testing.assert_allclose(found, expected, rtol=1e-7)


def test_horvitz_thompson_without_totals_says_what_it_took(estimate):
    result = estimate(estimator="horvitz_thompson")
    np.testing.assert_allclose(figures(result)[:, 0], np.array(FROM_R["ratio"])[:, 0], rtol=1e-7)
    assert "taken as known" in result.report.notes[0]


def test_a_rate_beyond_100_is_limited_and_reported(estimate):
    result = estimate("area,denominator\na,130\nb,5000\nc,9000\n", estimator="horvitz_thompson")
    assert (result.areas.direct[0], result.areas.total[0]) == (100, 130)
    assert result.report.notes == [
        "1 direct rates fell outside 0 to 100, and were set to the limit.",
        "Strata with a single PSU: up to 1 in a period. "
        "Their variance follows the rule `design.single_psu: adjust`.",
    ]


@pytest.mark.parametrize(
    ("totals", "change", "settings", "message"),
    [
        ("area,population\na,1\nb,1\n", {}, {}, "no totals for area c in 2021Q1"),
        ("province,femal\nP,1\nQ,1\n", {}, {}, "Did you mean 'female'"),
        ("province,label,age\nP,x,1\nQ,y,1\n", {}, {}, "label do not hold numbers"),
        ("region,age\n1,1\n2,1\n", {}, {}, "needs a column area or province"),
        (BY_AREA, {"female": 0.0}, {}, "totals of area a, b, c: the sample lacks"),
        (BY_AREA, {"age": np.nan}, {}, "age: is missing for 600 persons"),
        (BY_AREA, {}, {"constants": "female"}, "female: is not positive"),
        (
            "area,denominator\na,0\nb,1\nc,1\n",
            {},
            {"estimator": "horvitz_thompson"},
            "positive for a",
        ),
    ],
)
def test_unusable_totals_are_explained(estimate, totals, change, settings, message):
    with pytest.raises(InputError, match=message):
        estimate(totals, small_sample().assign(**change), **settings)


def test_a_calibrated_denominator_has_no_error_left_from_rounding(tmp_path):
    """Covariances of pure rounding can add up to a negative variance for a year."""
    (tmp_path / "totals.csv").write_text(BY_PROVINCE)
    direct = DirectSettings(estimator="greg", totals=str(tmp_path / "totals.csv"))
    records = {f"2021Q{part}": small_sample(2 * part) for part in range(1, 5)}
    known = read_totals(direct, AREAS)
    result = estimate_direct(records, AREAS, INCOME, "4", direct=direct, totals=known)
    # Area c is all of its province's sample.
    assert set(result.denominator_covariance["code"]) == {"a", "b"}
