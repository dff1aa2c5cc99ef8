from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.errors import FitError, InputError, Problem
from panelsae.estimation import fitting
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.criteria import likelihood
from panelsae.estimation.surprises import contradictions
from panelsae.models.engine import averaging
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.panels import assign_panels
from studies.awkward_surveys import FAILED, alone, awkward_surveys, outcomes
from studies.in_memory import unemployment
from tests.estimation.tasks import survey_task, with_model


def test_a_planted_jump_is_followed_and_named():
    task = survey_task()
    area, units = task.direct.groupby("area")["n"].sum().idxmax(), task.units
    after = (units["area"] == area) & units["period"].isin(task.periods[-2:])
    jumped = replace(task, units=units.assign(y=units["y"] + 15 * after))
    before, plain = fit_indicator(task), fit_indicator(with_model(jumped, breaks=False))
    fit = fit_indicator(jumped)
    levels = [
        f.predictions.set_index("area").loc[area, "model"].iloc[-1] for f in (before, plain, fit)
    ]
    assert abs(levels[2] - levels[0] - 15) < abs(levels[1] - levels[0] - 15)
    (found,) = (each for each in fit.record.breaks if each.area == area)
    assert (found.period, found.direction) == (task.periods[-2], "rise")


@pytest.mark.parametrize("name", [None, "rao_yu", "unit_ar1"])
def test_a_sample_far_from_any_model_is_named(name):
    task = survey_task()
    model = fit_indicator(with_model(task, name=name))
    assert not model.record.contradictions
    direct = task.direct.copy()
    direct.loc[9, "direct"] += 15
    found = contradictions(replace(task, direct=direct), model.predictions)
    assert [(each.area, each.period, each.direction) for each in found] == [
        (*direct.loc[9, ["area", "period"]], "above")
    ]


@pytest.mark.parametrize(
    ("model", "design", "expected"),
    [
        ({}, {}, (True, True, True)),
        ({"name": "rao_yu"}, {}, (True, None, None)),
        ({"name": "unit_ar1"}, {}, (False, None, None)),
        ({"lasting_share": 0.3}, {}, (False, True, True)),
        ({"method": "ml"}, {}, (True, False, False)),
        ({"scale": "linear"}, {}, (True, True, False)),
        ({"averaged": False}, {}, (True, False, False)),
        ({}, {"districts": (5,), "blocks": (4, 4)}, (False, True, True)),
    ],
)
def test_each_switch_is_on_where_it_is_possible(model, design, expected):
    record = fit_indicator(with_model(survey_task(**design), **model)).record
    assert (record.clusters, *map(record.options.get, ("averaged", "breaks"))) == expected
    if "lasting_share" in model:
        assert record.options["lasting_share"] == 0.3


def test_a_design_more_precise_than_its_psus_show_keeps_its_own_variances():
    task = with_model(survey_task(), name="rao_yu")
    direct = task.direct.assign(variance=0.3 * task.direct["variance"])
    covariance = task.covariance.assign(covariance=0.3 * task.covariance["covariance"])
    assert not fit_indicator(replace(task, direct=direct, covariance=covariance)).record.clusters


@pytest.mark.parametrize("name", [None, "rao_yu"])
def test_the_same_sample_in_fewer_psus_has_a_larger_error(name):
    task = with_model(survey_task(block_share=0.3), name=name, clusters=True)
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


def test_psus_under_new_codes_in_each_period_leave_the_panels_linked():
    task = with_model(survey_task(), averaged=False)
    assert not fit_indicator(task).record.notes
    anew = task.clusters.groupby(["period", "psu"]).ngroup()
    task = replace(task, clusters=task.clusters.assign(psu=anew))
    fit = fit_indicator(task)
    assert "their PSU codes do not" in fit.record.notes[0]
    by_panels = fit_indicator(with_model(task, averaged=False, clusters=False))
    np.testing.assert_allclose(fit.prediction.mse, by_panels.prediction.mse)
    with pytest.raises(InputError, match="keep their PSU codes"):
        fit_indicator(with_model(task, clusters=True))


@pytest.mark.parametrize(
    ("model", "warns"), [({}, True), ({"lasting_share": 0.3}, False), ({"clusters": False}, False)]
)
def test_too_few_psus_to_measure_their_lasting_error_draw_a_warning(model, warns):
    task = with_model(survey_task(districts=(5,), blocks=(4, 4)), averaged=False, **model)
    assert any("Too few PSUs" in note for note in fit_indicator(task).record.notes) == warns


def test_a_stated_lasting_share_and_clusters_exclude_each_other():
    with pytest.raises(InputError, match="lasting_share"):
        fit_indicator(with_model(survey_task(), lasting_share=0.3, clusters=True))


@pytest.mark.parametrize("switch", ["breaks", "by_size", "averaged", "clusters"])
def test_a_switch_that_the_model_cannot_follow_is_refused(switch):
    with pytest.raises(InputError, match=switch):
        fit_indicator(with_model(survey_task(), name="unit_ar1", **{switch: True}))


def test_covariates_can_be_compared_where_the_switches_are_asked_for():
    asked = with_model(survey_task(), averaged=True, breaks=True, by_size=True)
    assert likelihood(asked).loglik == likelihood(survey_task()).loglik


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
    assert not any(each.startswith(FAILED) for each in outcomes(1, seed))


def test_a_single_case_in_the_whole_sample_gives_low_rates_and_possible_errors():
    data = alone(unemployment(*awkward_surveys(76, 8), "4"), "43")
    figures = data.published({}).estimates
    assert (figures["direct"] > 0).sum() == 1
    assert figures["model"].max() < 40
    assert figures["model"].mean() < 10


def test_no_benchmarked_rate_has_an_error_beyond_its_range():
    data = alone(unemployment(*awkward_surveys(112, 8), "4"), "43")
    assert data.published({}).estimates["se"].max() == pytest.approx(100)


def test_an_average_that_does_not_settle_gives_way_to_the_plain_fit(monkeypatch):
    task = with_model(survey_task(), name="unit_ar1_panel")
    monkeypatch.setattr(averaging, "_LARGEST_MOVE", 0.0)
    fit, plain = fit_indicator(task), fit_indicator(with_model(task, averaged=False))
    pd.testing.assert_frame_equal(fit.predictions, plain.predictions)
    assert any("too few cases to average" in note for note in fit.record.fits[0].notes)
