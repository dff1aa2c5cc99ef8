import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from panelsae.artifacts import survey as artifacts
from panelsae.config.survey import DirectSettings
from panelsae.errors import InputError
from panelsae.survey.direct_table import read_direct
from tests.shared_data import shared
from tests.survey.small_survey import AREAS

TWO_YEARS = """area,period,y,var,denominator
a,2020,10,4,100
b,2020,20,9,300
a,2021,12,1,100
b,2021,16,16,100
a,2022,50,1,100
"""


def checked(result):
    artifacts.DIRECT.check(result.areas)
    artifacts.DIRECT_PROVINCES.check(result.provinces)
    artifacts.COVARIANCE.check(result.covariance)
    artifacts.COVARIANCE_PROVINCES.check(result.province_covariance)
    return result


@pytest.fixture
def read(tmp_path):
    def read(text, kind="rate", columns=None, covariance=None, **settings):
        (tmp_path / "direct.csv").write_text(text)
        if covariance:
            settings["covariance"] = str(tmp_path / "covariance.csv")
            (tmp_path / "covariance.csv").write_text(
                "area,period,other_period,covariance\n" + covariance
            )
        table = {"file": str(tmp_path / "direct.csv"), "read": {"columns": columns or {}}}
        direct = DirectSettings(table=table, **settings)
        return checked(read_direct(direct, kind, AREAS, ["2020", "2021"]))

    return read


def test_the_real_table_of_papua():
    file = shared("data/papua/schooling.csv")
    given = pd.read_csv(file, dtype={"area": str}).assign(province="94")
    result = checked(read_direct(DirectSettings(table=str(file)), "mean", given, ["2021"]))
    both = result.areas.merge(given, on="area")
    assert len(both) == 32
    np.testing.assert_allclose(both[["direct", "variance"]], both[["y", "var"]])
    assert result.areas.n.isna().all()
    assert result.provinces.empty
    assert len(result.report.notes) == 2


def test_provinces_are_weighted_means_and_later_periods_are_unused(read):
    result = read(
        TWO_YEARS, covariance="a,2020,2020,4\na,2021,2020,1\nb,2020,2021,6\nb,2021,2020,6\n"
    )
    columns = ["period", "denominator", "direct", "variance", "total", "total_variance"]
    assert result.provinces[columns].to_numpy().tolist() == [
        ["2020", 400, 17.5, (4 + 81) / 16, 70, 85],
        ["2021", 200, 14, 17 / 4, 28, 17],
    ]
    assert result.covariance.to_numpy().tolist() == [
        ["a", "2020", "2021", 1],
        ["b", "2020", "2021", 6],
    ]
    assert list(result.province_covariance.covariance) == [1 / 8 + 6 * 3 / 8]


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("area,direct,variance\na,8,4\n", {}),
        ("Area,Y,SE\na,8,2\nb,,0\nc,,\n", {}),
        ("area,y,rse\na,8,25\n", {}),
        ("area,y,se\na,0.08,0.02\n", {"rates": "fraction"}),
        (
            "kab,tpt,var,galat\na,8,99,2\n",
            {"columns": {"area": "kab", "direct": "tpt", "se": "galat"}},
        ),
    ],
)
def test_ways_to_write_the_same_figure(read, text, settings):
    (row,) = read(text, **settings).areas.itertuples()
    assert (row.area, row.period, row.direct, row.variance) == ("a", "2021", 8, 4)


def test_a_zero_variance_does_not_make_its_province_exact(read):
    result = read("area,y,var,n,denominator\na,10,9,100,5\nb,12,,100,\nc,0,0,50,7\n")
    assert list(result.provinces.province) == ["Q"]
    assert result.provinces.variance[0] > 5
    assert (result.report.zero_variance, result.report.without_variance) == (1, 1)
    assert result.report.notes[0].endswith("where they hold b.")


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        ("area,y,var\na,0.08,0.0004\n", {}, "fractions or percentages"),
        ("area,y,var\na,8,4\nb,108,4\n", {}, "rows 3 are outside 0 to 100"),
        ("area,y,var\na,8,4\n", {"rates": "fraction"}, r"outside 0 to 1\."),
        ("area,y\na,8\n", {}, "no sampling variances"),
        ("area,y,var\na,8,-4\n", {}, "var"),
        ("area,y,var\nz,8,4\n", {}, "lacks the codes z"),
        ("area,y,var\na,8,4\na,9,4\n", {}, "duplicate"),
        ("area,y,var\na,,4\n", {}, "no estimate"),
        ("area,y,var,denominator\na,8,4,0\n", {}, "denominator of zero"),
        (TWO_YEARS, {"covariance": "a,2020,2021,3\n"}, "rows 2 imply a correlation beyond 1"),
        (TWO_YEARS, {"covariance": "a,2020,2021,1\na,2021,2020,0\n"}, "mirror"),
    ],
)
def test_faults_are_explained(read, text, settings, message):
    with pytest.raises(InputError, match=message):
        read(text, **settings)


@pytest.mark.parametrize(
    "given",
    [
        "greg",
        {"totals": "t.csv"},
        {"table": "d.csv", "estimator": "horvitz_thompson"},
        {"constants": "c"},
        {"rates": "percent"},
    ],
)
def test_settings_that_would_have_no_effect_are_refused(given):
    with pytest.raises(ValidationError):
        DirectSettings.model_validate(given)


@pytest.mark.parametrize("estimate", [40, 0])
def test_a_variance_that_is_rounding_noise_counts_as_zero(read, estimate):
    text = f"area,period,y,se\na,2020,{estimate},5.3e-15\na,2021,12,2\nb,2020,20,1e-3\n"
    result = read(text, covariance="a,2020,2021,3e-15\n")
    assert result.areas.variance.tolist() == [0, 4, 1e-6]
    assert result.covariance.empty
    with pytest.raises(InputError, match="correlation beyond 1"):
        read(text, covariance="a,2020,2021,0.5\n")
