"""Samples that show little of their own error must neither stop the fit nor pass for exact."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import beta

import panelsae
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.models import UnitAr1Panel
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.clusters import Clusters
from panelsae.survey.direct import estimate_direct
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from studies.in_memory import unemployment
from tests.estimation.tasks import survey_task, with_model


@pytest.mark.parametrize("model", ["unit_ar1_panel", "unit_ar1_binomial", "rao_yu", "fay_herriot"])
def test_a_period_without_a_case_reaches_the_exact_binomial_limit(model):
    survey = SimulatedSurvey(SurveyDesign((5, 3), (4, 8), quarters=4, mean_rate=2), seed=1)
    records = survey.records | {"2011Q3": survey.records["2011Q3"].assign(unemployed=0.0)}
    prepared = unemployment(records, survey.areas, "4")
    published = prepared.published({"name": model})

    size = prepared.direct.areas.query("period == '2011Q3'")["size"].sum()
    areas = published.estimates.query("period == '2011Q3'")
    assert (areas["estimate"] == 0).all()
    assert (areas["upper"] > 0.9999 * 100 * beta.ppf(0.975, 1, size)).all()
    assert (areas["upper"] < 3).all()
    sizes = prepared.direct.provinces.query("period == '2011Q3'")["size"]
    upper = published.provinces.query("period == '2011Q3'")["upper"]
    np.testing.assert_allclose(upper, 100 * beta.ppf(0.975, 1, sizes))


@pytest.mark.parametrize("clusters", [False, True])
@pytest.mark.parametrize(("kind", "variable"), [("mean", "age"), ("rate", "female")])
def test_an_answer_that_never_changes_has_its_error_in_the_panels(kind, variable, clusters):
    survey = SimulatedSurvey(SurveyDesign((12, 9), quarters=6, nonresponse=0), seed=2)
    measure, records = Measure(kind=kind, variable=variable), survey.records
    direct = estimate_direct(records, survey.areas, measure, "4")
    panels, by_psu = assign_panels(records, "4"), Clusters()
    units, _ = build_units(records, panels, measure, clusters=by_psu)
    task = replace(
        survey_task(), kind=kind, direct=direct.areas, covariance=direct.covariance, units=units
    )
    task = replace(task, clusters=by_psu.table())
    parameters = fit_indicator(with_model(task, clusters=clusters)).record.fits[0].parameters
    # Areas and periods do not differ in truth, so the panels' whole spread is their error.
    spread = (units["size"] * (units["y"] - units["y"].mean()) ** 2).mean()
    expected = spread / (50 * 50 if kind == "rate" else 1)
    assert parameters["sigma2_panel"] == pytest.approx(expected, rel=0.15)
    assert parameters["sigma2_e"] < (0.05 if clusters else 0.002) * expected


def test_the_floor_spares_an_error_that_is_small_beside_a_covariate():
    generator = np.random.default_rng(0)
    cells = pd.MultiIndex.from_product([range(12), range(4), range(4)])
    data = cells.to_frame(index=False, name=["area", "period", "panel"])
    data["x"] = generator.normal(size=len(data))
    data["y"] = 1e3 * data["x"] + data["area"] + generator.normal(size=len(data))
    fit = panelsae.fit("unit_ar1_panel", "y ~ x", data)
    assert fit.parameters["sigma2_e"] == pytest.approx(1, rel=0.3)


def test_a_single_case_gets_the_binomial_dispersion():
    data = pd.DataFrame(
        [(a, t, f"{t}/{g}") for a in range(3) for t in range(4) for g in range(a + 1)],
        columns=["area", "period", "panel"],
    )
    data = data.assign(size=5.0 + data.index % 3, y=20.0 * (data.index == 2))
    fit = panelsae.fit(UnitAr1Panel(scale="linearised_logit", maximum=100), "y ~ C(period)", data)
    assert fit.parameters["sigma2_e"] == 1


def test_one_unit_a_cell_takes_its_error_from_the_design():
    task = survey_task()
    task = replace(task, units=task.units.drop_duplicates(["area", "period"]))
    fit = fit_indicator(task)
    assert "several units" in fit.record.notes[0]
    expected = fit_indicator(with_model(task, name="rao_yu"))
    pd.testing.assert_frame_equal(fit.predictions, expected.predictions)


def test_a_model_that_ignores_the_overlap_says_so():
    def warns(task, name):
        return "too short" in " ".join(fit_indicator(with_model(task, name=name)).record.notes)

    assert warns(survey_task(), "state_space")
    assert not warns(survey_task(), "rao_yu")
    assert not warns(survey_task(5, "none"), "state_space")
