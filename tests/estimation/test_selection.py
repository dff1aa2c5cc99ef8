from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.stats.outliers_influence import variance_inflation_factor

from panelsae.config.choice import SelectionSettings
from panelsae.config.model import ModelSettings
from panelsae.errors import InputError
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.procedure import select_covariates
from panelsae.estimation.task import Task
from tests.estimation.tasks import survey_task

AREAS = 120


@pytest.fixture(scope="module")
def task():
    """a and b matter; near_a only resembles a; copy is b again; the rest is noise."""
    rng = np.random.default_rng(4)
    codes = [f"{code:03}" for code in range(AREAS)]
    x = pd.DataFrame(rng.normal(size=(AREAS, 5)), columns=["a", "b", "c", "d", "e"])
    x = x.assign(near_a=x["a"] + 0.6 * rng.normal(size=AREAS), copy=2 * x["b"], flat=1.0)
    variance = rng.uniform(0.2, 3, AREAS)
    y = 10 + 2 * x["a"] - 1.5 * x["b"] + rng.normal(0, np.sqrt(1 + variance))
    direct = pd.DataFrame({"area": codes, "period": "2021", "direct": y, "variance": variance})
    model = ModelSettings(name="fay_herriot", smoothed_variances=False)
    areas = pd.DataFrame({"area": codes, "province": "1"})
    return Task("x", "mean", [], model, areas, direct, auxiliary=x.assign(area=codes))


def steps(record, stage):
    return {step.covariate: step for step in record.steps if step.stage == stage}


def dense_criterion(task, names, penalty):
    x = np.column_stack([np.ones(AREAS), task.auxiliary[names]])
    y, sampling = task.direct["direct"].to_numpy(), task.direct["variance"].to_numpy()

    def deviance(area_variance):
        sd = np.sqrt(area_variance + sampling)
        beta = np.linalg.lstsq(x / sd[:, None], y / sd)[0]
        return -2 * stats.norm.logpdf(y, x @ beta, sd).sum()

    best = optimize.minimize_scalar(deviance, bounds=(0, 50), options={"xatol": 1e-9})
    return best.fun + penalty * (x.shape[1] + 1)


@pytest.mark.parametrize(
    ("criterion", "penalty"), [("aic", 2), ("bic", np.log(AREAS)), ("p_value", 2)]
)
def test_each_stage_agrees_with_its_textbook_form(task, criterion, penalty):
    record = select_covariates(task, SelectionSettings(criterion=criterion))
    assert record.chosen == ["a", "b"]

    pearson = stats.pearsonr(task.auxiliary["c"], task.direct["direct"])
    screened = steps(record, "correlation")
    assert (screened["c"].value, screened["c"].p_value) == pytest.approx(tuple(pearson))
    assert screened["flat"].dropped

    inflated = steps(record, "inflation")
    kept = [name for name, step in inflated.items() if not step.dropped]
    design = np.column_stack([task.auxiliary[kept], np.ones(AREAS)])
    assert inflated["copy"].dropped
    assert inflated["a"].value == pytest.approx(variance_inflation_factor(design, kept.index("a")))

    assert record.starting_criterion == pytest.approx(dense_criterion(task, kept, penalty))
    last_dropped = [step for step in steps(record, "elimination").values() if step.dropped][-1]
    assert last_dropped.criterion == pytest.approx(dense_criterion(task, ["a", "b"], penalty))


def test_forced_covariates_stay_and_push_their_copies_out(task):
    record = select_covariates(replace(task, covariates=["e", "copy"]), SelectionSettings())
    assert record.chosen == ["e", "copy", "a"]


def test_a_pin_decides_and_the_record_says_what_selection_found(task):
    record = select_covariates(task, SelectionSettings(pinned=["a", "c"]))
    fit = fit_indicator(replace(task, covariates=record.used, selection=record))
    assert fit.record.covariates == ["a", "c"]
    assert "would now choose: a, b" in " ".join(fit.record.notes)


def test_a_model_without_a_likelihood_is_selected_on_wald_statistics():
    task = survey_task(districts=(30, 30), explained=0.9)
    noise = np.random.default_rng(0).normal(size=len(task.auxiliary))
    task = replace(task, auxiliary=task.auxiliary.assign(noise=noise))
    settings = SelectionSettings(candidates=["urban_share", "noise"], screening=1, criterion="bic")
    record = select_covariates(task, settings)
    assert (record.approximate, record.chosen) == (True, ["urban_share"])


def test_a_category_cannot_be_a_candidate(task):
    task = replace(task, auxiliary=task.auxiliary.assign(island="Java"))
    with pytest.raises(InputError, match="not numbers: island"):
        select_covariates(task, SelectionSettings(candidates=["a", "island"]))
