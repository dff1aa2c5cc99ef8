from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.errors import FitError, InputError, Problem
from panelsae.estimation import fitting
from panelsae.estimation.fitting import fit_indicator
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.panels import assign_panels
from studies.awkward_surveys import FAILED, outcome
from studies.in_memory import unemployment
from studies.local_shocks import ShockedSurvey
from tests.estimation.tasks import survey_task, with_model


def test_a_shocked_district_is_followed_and_named():
    survey = ShockedSurvey(SurveyDesign((10, 10), (20, 24), quarters=7), seed=1, share=0.05)
    task = unemployment(survey.records, survey.areas, "4").task
    truth, fit = survey.truth[survey.shocked], fit_indicator(task)
    plain = fit_indicator(with_model(task, breaks=False))
    errors = [
        truth.merge(each.predictions).eval("abs(model - rate)").mean() for each in (fit, plain)
    ]
    assert errors[0] < 0.7 * errors[1]
    first = truth.iloc[0]
    assert [(b.area, b.direction) for b in fit.record.breaks] == [(first["area"], "rise")]
    assert first["area"] in " ".join(fit.record.notes)
    assert plain.record.breaks == []


@pytest.mark.parametrize("name", [None, "rao_yu"])
def test_the_same_sample_in_fewer_psus_has_a_larger_error(name):
    task = with_model(survey_task(block_share=0.3), name=name)
    area = task.areas["area"].iloc[0]
    psu = task.clusters["psu"].mask(task.clusters["area"] == area, task.clusters["psu"] % 4)
    few = task.clusters.assign(psu=psu).groupby(["area", "period", "panel", "psu"], as_index=False)
    merged = few[["weight", "size"]].sum()
    totals = (task.clusters["y"] * task.clusters["weight"]).groupby(few.ngroup()).sum()
    fits = [
        fit_indicator(replace(task, clusters=each))
        for each in (task.clusters, merged.assign(y=totals / merged["weight"]))
    ]
    many, few = (each.predictions.set_index("area").loc[area, "mse"].mean() for each in fits)
    assert few > 1.1 * many
    assert fits[0].record.clusters


def test_a_stated_lasting_share_takes_the_place_of_the_psus():
    record = fit_indicator(with_model(survey_task(), lasting_share=0.3)).record
    assert (record.clusters, record.options["lasting_share"]) == (False, 0.3)


@pytest.mark.parametrize("switch", ["breaks", "averaged", "clusters"])
def test_a_switch_that_the_model_cannot_follow_is_refused(switch):
    with pytest.raises(InputError, match=switch):
        fit_indicator(with_model(survey_task(), name="unit_ar1", **{switch: True}))


def test_only_the_default_falls_back(monkeypatch):
    def failing(model, request, real=fitting.fit_model):
        if model.level == "unit":
            raise FitError(Problem("model", "it did not converge", "Try another."))
        return real(model, request)

    monkeypatch.setattr(fitting, "fit_model", failing)
    fit = fit_indicator(with_model(survey_task(), wave_effects=True))
    assert (fit.record.model, fit.record.fallback_from) == ("rao_yu", "unit_ar1_panel")
    assert "so rao_yu, without wave_effects, is used" in fit.record.notes[0]
    expected = fit_indicator(with_model(survey_task(), name="rao_yu"))
    np.testing.assert_allclose(fit.prediction.estimate, expected.prediction.estimate)
    with pytest.raises(FitError, match="did not converge"):
        fit_indicator(with_model(survey_task(), name="unit_ar1_panel"))


def test_serial_household_numbers_are_named_and_not_followed():
    records = SimulatedSurvey(SurveyDesign((4,), quarters=3), 0).records
    records = {p: each.drop(columns=["wave", "rotation_group"]) for p, each in records.items()}
    assert assign_panels(records, "4").report.source == "first_appearance"
    serial = {p: e.assign(household=pd.factorize(e["household"])[0]) for p, e in records.items()}
    report = assign_panels(serial, "4").report
    assert report.source == "random_groups"
    assert "serial numbers" in report.warnings[0]


@pytest.mark.parametrize("seed", range(4))
def test_an_awkward_survey_gives_figures_or_a_refusal(seed):
    assert not outcome(seed).startswith(FAILED)
