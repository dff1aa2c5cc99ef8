from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.config.choice import Candidate
from panelsae.config.model import ModelSettings
from panelsae.documents.charts.comparison import draw_comparison
from panelsae.estimation.selection.comparison import assess, comparison_table
from panelsae.estimation.selection.cross_validation import cross_validate, folds, without
from panelsae.estimation.task import Task
from tests.estimation.tasks import survey_task, with_model


def test_the_cross_validated_error_estimates_the_known_one():
    rng, areas = np.random.default_rng(1), 4000
    codes, variance = np.arange(areas).astype(str), rng.uniform(0.5, 3, areas)
    y = 20 + rng.normal(0, np.sqrt(2), areas) + rng.normal(0, np.sqrt(variance))
    direct = pd.DataFrame({"area": codes, "period": "2021", "direct": y, "variance": variance})
    task = Task("x", "mean", [], ModelSettings(), direct[["area"]], direct)
    losses = cross_validate(task)["loss"]
    # An area left out is predicted by the mean, so the error is the area effect's variance.
    assert len(losses) == areas
    assert losses.mean() == pytest.approx(2, abs=3 * losses.sem())


def test_no_household_of_a_scored_cell_stays_in_the_fit():
    task = survey_task(9)
    scored = []
    for targets in folds(task.direct):
        panels = task.units.merge(targets[["area", "period"]])[["area", "panel"]]
        left = without(task, targets).units
        assert left.merge(panels).empty
        assert set(left["area"]) == set(task.areas["area"])
        scored.append(targets)
    assert not pd.concat(scored).duplicated(["area", "period"]).any()


def test_criteria_compare_only_on_the_same_data_and_a_failure_is_a_row(tmp_path, monkeypatch):
    monkeypatch.setattr("panelsae.estimation.selection.cross_validation.ROUNDS", 1)
    task = survey_task(5)
    candidates = {
        "rao_yu": with_model(task, name="rao_yu"),
        "with $covariates$": with_model(task, ["urban_share"], name="rao_yu"),
        "unit_ar1": with_model(task, name="unit_ar1"),
        "default": task,
        "no records": replace(with_model(task, name="unit_ar1"), units=None),
    }
    table = comparison_table([assess(each, label) for label, each in candidates.items()])
    draw_comparison(table, "unemployment", tmp_path / "chart.svg")
    assert "with $covariates$" in (tmp_path / "chart.svg").read_text()

    rows = table.set_index("model")
    area_level = rows.loc[["rao_yu", "with $covariates$"]]
    np.testing.assert_allclose(
        area_level["aic_excess"], area_level["aic"] - area_level["aic"].min()
    )
    assert rows.loc["unit_ar1", "aic_excess"] == 0
    assert np.isnan(rows.loc["default", "aic"])
    np.testing.assert_allclose(rows["cv_excess"], rows["cv_mse"] - rows["cv_mse"].min())
    assert rows["problem"].notna().tolist() == [False] * 4 + [True]
    assert "needs person records" in rows.loc["no records", "problem"]


def test_a_candidate_is_titled_by_what_sets_it_apart():
    candidate = Candidate(name="rao_yu", rho=0.5, covariates=["x"])
    assert candidate.title == "rao_yu (covariates=['x'], rho=0.5)"
    assert candidate.model == ModelSettings(name="rao_yu", rho=0.5)
