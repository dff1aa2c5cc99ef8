"""Groups in the config, the records and the user's tables; and indicators that contradict."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from panelsae.artifacts.groups import rows_of
from panelsae.benchmarking.groups.reconciling import reconcile
from panelsae.benchmarking.groups.user_tables import area_sizes, official_figures, read_group_tables
from panelsae.benchmarking.populations import read_populations
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.groups import Ties
from panelsae.config.loading import parse_config
from panelsae.config.survey import Measure
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.estimation.groups import fit_indicator_groups
from panelsae.quality.contradictions import find_contradictions
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.direct import estimate_direct
from panelsae.survey.groups import estimate_groups
from panelsae.survey.relations import Memberships
from tests.groups.made_up import benchmarked, group_inputs, random_cells
from tests.projects import tiny_config

RATE = {"variable": "labour_force", "by": ["sex"]}
INNER = {"variable": "unemployed", "among": "labour_force", "within": "p"}
SEXES = {"sex": {"men": "male", "women": "female"}}


@pytest.mark.parametrize(
    ("indicators", "cause"),
    [
        ({"p": RATE | {"by": ["sexe"]}}, "Did you mean 'sex'"),
        ({"p": RATE | {"kind": "total"}}, "not for the kind total"),
        ({"p": RATE | {"direct": "horvitz_thompson"}}, "ratio or greg"),
        ({"u": INNER}, "names no indicator"),
        ({"p": RATE | {"within": "u"}, "u": INNER}, "in a circle"),
        ({"p": RATE | {"kind": "mean"}, "u": INNER}, "is no rate"),
        ({"p": RATE | {"by": []}, "u": INNER | {"by": ["sex"]}}, "the same `by`"),
        ({"p": RATE | {"benchmark": "none"}, "u": INNER}, "none` here too"),
        ({"p": RATE, "u": INNER | {"benchmark": {"populations": "a.csv"}}}, "counts of p"),
        ({"p": RATE, "i": {"kind": "remainder"}}, "needs `of`"),
        ({"p": RATE, "i": {"kind": "remainder", "of": "p", "model": "rao_yu"}}, "takes no model"),
    ],
)
def test_a_tie_that_cannot_hold_is_refused(indicators, cause):
    with pytest.raises(InputError, match=cause):
        parse_config(tiny_config() | {"breakdowns": SEXES, "indicators": indicators})


def test_a_config_with_ties_reads_back_from_the_manifest():
    indicators = {"p": RATE, "u": INNER, "e": {"kind": "remainder", "of": "u"}}
    config = parse_config(tiny_config() | {"breakdowns": SEXES, "indicators": indicators})
    assert parse_config(config.model_dump(mode="json")) == config


@pytest.fixture(scope="module")
def survey():
    found = SimulatedSurvey(SurveyDesign(districts=(4, 3), quarters=2, group_spread=0.2), 1)
    return found.areas, {p: rows.assign(male=1 - rows.female) for p, rows in found.records.items()}


@pytest.fixture(scope="module")
def ages(survey):
    areas, records = survey
    unknown = {p: rows.assign(male=rows.male.mask(rows.age == 40)) for p, rows in records.items()}
    return estimate_groups(unknown, areas, Measure(kind="mean", variable="age"), SEXES, "4")


def test_a_group_s_direct_estimate_is_that_of_its_domain(survey, ages):
    areas, records = survey
    alone = estimate_direct(
        records, areas, Measure(kind="mean", variable="age", among="female"), "4"
    )
    columns = ["n", "households", "dominance", "direct", "variance"]
    women = (
        rows_of(ages[0], "area", "sex").query("group == 'women'").sort_values(["area", "period"])
    )
    assert_allclose(women[columns].astype(float), alone.areas[columns].astype(float))


def test_those_in_no_group_are_counted(survey, ages):
    count = sum(((rows.age == 40) & (rows.male == 1)).sum() for rows in survey[1].values())
    assert ages[1].ungrouped == {"sex": count}
    assert ages[1].crossing.labels == ["men", "women", "other"]


def test_a_covariate_by_group_explains_a_mean(survey, ages, tmp_path):
    (direct, sample), areas = ages, survey[0]
    values = areas[["area"]].merge(pd.DataFrame({"group": ["men", "women"]}), how="cross")
    values["x"] = np.random.default_rng(0).normal(size=len(values))
    values.to_csv(tmp_path / "x.csv", index=False)
    x = direct.merge(values, left_on=["code", "group"], right_on=["area", "group"], how="left").x
    direct = direct.assign(direct=direct.direct * np.exp(0.2 * x.fillna(0)))
    file = TableFile(file=str(tmp_path / "x.csv"))
    plain, told = (
        fit_indicator_groups("a", areas, direct, sample, by_group=f).model for f in (None, file)
    )
    assert told.covariates == ["x"]
    assert told.parameters["sigma2_group"] < plain.parameters["sigma2_group"] / 10
    values[1:].to_csv(tmp_path / "x.csv", index=False)
    with pytest.raises(InputError, match=r"no value for \d+ \(2011Q1, men\)"):
        fit_indicator_groups("a", areas, direct, sample, by_group=file)


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ({"women": "female", "active": "labour_force"}, "women and active overlap"),
        ({"women": "female", "nobody": "zero"}, "none of the indicator's respondents"),
        ({"old": "age"}, "neither 0 nor 1"),
    ],
)
def test_faulty_groups_are_refused(survey, groups, cause):
    records = {"2011Q1": survey[1]["2011Q1"].assign(zero=0.0)}
    with pytest.raises(InputError, match=cause):
        estimate_groups(records, survey[0], Measure(variable="labour_force"), {"b": groups}, "4")


def test_populations_and_official_figures_by_group_are_met(tmp_path):
    rng = np.random.default_rng(4)
    cells = random_cells(rng, provinces=(4,), periods=1, size=100)
    areas, periods, labels = cells.areas, ["2020Q1"], cells.crossing.labels
    sizes = cells.grid.table(
        population=rng.uniform(0.9, 1.1, cells.n.shape) * cells.n * cells.weight
    )
    sizes.to_csv(tmp_path / "sizes.csv", index=False)
    by_group, rates = sizes.groupby("group").population.sum()[labels], [50, 80, 40, 60]
    official = pd.DataFrame(
        {"group": [*labels, None], "estimate": [*rates, np.average(rates, weights=by_group)]}
    )
    official.assign(province="1", se=0.5).to_csv(tmp_path / "official.csv", index=False)
    files = {"populations": str(tmp_path / "sizes.csv"), "official": str(tmp_path / "official.csv")}
    settings = BenchmarkSettings(**files)
    whole = benchmarked(
        rng,
        cells,
        files,
        populations=area_sizes(read_populations, settings.populations, areas, periods, True),
        official=official_figures(settings.official, areas, periods, "rate", True),
    )
    given, stated = read_group_tables(settings, "rate", areas, periods, cells.crossing)
    found = reconcile(group_inputs(rng, cells, whole, denominators=given, official=stated)).finest
    assert_allclose(found["area"].figures.denominators.estimate.ravel(), sizes.population)
    assert_allclose(found["province"].figures.figures.estimate[0], rates)
    sizes.replace({"men+young": "men"}).to_csv(tmp_path / "sizes.csv", index=False)
    with pytest.raises(InputError, match="Give the groups of the finest crossing"):
        read_group_tables(settings, "rate", areas, periods, cells.crossing)


def members(survey, ties=None):
    measures = {
        "active": Measure(variable="labour_force"),
        "employed": Measure(variable="employed"),
        "jobless": Measure(variable="unemployed", among="labour_force"),
        "men": Measure(variable="labour_force", among="male"),
        "women": Measure(variable="labour_force", among="female"),
    }
    found = Memberships(measures, dict.fromkeys(measures, Ties()) | (ties or {}))
    rows = survey[1]["2011Q1"]
    found.add(rows.assign(employed=rows.labour_force - rows.unemployed))
    return found


def test_within_needs_the_outer_rate_to_count_this_one_s_denominator(survey):
    assert not list(members(survey, {"jobless": Ties(within="active")}).problems())
    (problem,) = members(survey, {"jobless": Ties(within="women")}).problems()
    assert "is not those whom women counts" in problem.cause


def test_the_gate_finds_each_kind_of_contradiction(survey):
    # The first area is coherent, and each other one breaks one thing.
    counts = {
        "active": [600] * 5,
        "employed": [540, 540, 610, 520, 540],
        "jobless": [60] * 5,
        "men": [350, 400, 350, 350, 350],
        "women": [250, 310, 250, 250, 250],
    }
    sizes = {"jobless": [600, 600, 600, 600, 650], "men": 500, "women": 500}
    tables = {
        name: pd.DataFrame(
            {
                "area": list("abcde"),
                "period": "2011Q1",
                "count": each,
                "denominator": sizes.get(name, 1000),
            }
        ).eval("estimate = 100 * count / denominator")
        for name, each in counts.items()
    }
    (found,), notices = find_contradictions("active", list(members(survey).relations()), tables)
    assert found.value == 80
    assert {(each.code, *each.places): each.numbers["count"] for each in notices} == {
        ("contradicts_groups", "men", "women"): 1,
        ("contradicts_part", "employed"): 1,
        ("contradicts_sum", "employed", "jobless"): 2,
        ("contradicts_denominator", "jobless"): 1,
    }
