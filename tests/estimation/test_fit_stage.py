from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import panelsae
from panelsae.artifacts.estimation import ERROR_COVARIANCE, PREDICTIONS, RESIDUALS
from panelsae.errors import InputError
from panelsae.estimation.fitting import fit_indicator, fit_province, joined
from panelsae.estimation.lasting_error import lasting_share
from panelsae.models.catalogue import specifications
from tests.estimation.tasks import survey_task, with_model, without_cells

CELL = ["area", "period"]
FOR_MEANS_OR_NOISY_COVARIATES = {"unit_ar1_log", "unit_ar1_me", "fay_herriot_me"}


def chain(task):
    areas = task.areas["area"].to_numpy()
    pairs = {"area": np.r_[areas[:-1], areas[1:]], "neighbour": np.r_[areas[1:], areas[:-1]]}
    return pd.DataFrame(pairs).assign(weight=1.0)


@pytest.mark.parametrize("name", sorted(set(specifications()) - FOR_MEANS_OR_NOISY_COVARIATES))
def test_every_model_predicts_every_cell_of_an_unbalanced_survey(name):
    whole = survey_task()
    never, once = whole.areas["area"].iloc[[2, 5]]
    gaps = f"area == '{never}' or period == '2011Q3' or (area == '{once}' and period == '2012Q1')"
    task = replace(without_cells(whole, gaps), neighbours=chain(whole))
    fit = fit_indicator(with_model(task, ["urban_share"], name=name))

    cells = PREDICTIONS.check(fit.predictions)
    ERROR_COVARIANCE.check(fit.error_covariance)
    RESIDUALS.check(fit.residuals)
    assert len(cells) == 21 * 6
    assert "2011Q3" not in set(cells["period"])
    assert (~cells["sampled"]).sum() == 6 + 1
    parts = cells[["regression", "area_effect", "time_effect", "other"]].sum(axis=1)
    np.testing.assert_allclose(parts, cells["model"])
    assert cells["model"].mean() == pytest.approx(task.direct["direct"].mean(), rel=0.1)
    assert cells.query("not sampled")["mse"].mean() > cells.query("sampled")["mse"].mean()


def test_with_its_additions_off_the_stage_is_the_library_s_fit():
    task = with_model(
        survey_task(),
        ["URBAN_SHARE"],
        name="rao_yu",
        period_effects=False,
        smoothed_variances=False,
    )
    data = task.direct.merge(task.auxiliary, on="area")
    plain = panelsae.fit("rao_yu", "direct ~ urban_share", data, covariance=task.covariance)
    fit = fit_indicator(task)
    np.testing.assert_allclose(fit.predictions["model"], plain.estimates["estimate"], rtol=1e-6)
    pair = fit.error_covariance.query("period == '2011Q2' and other_period == '2012Q1'")
    np.testing.assert_allclose(pair["covariance"], plain.error.within[:, 1, 4], rtol=1e-5)


@pytest.mark.parametrize(
    ("quarters", "rotation", "model", "note"),
    [
        (1, "4", "fay_herriot", "One period"),
        (2, "4", "unit_ar1_panel", "rho"),
        (5, "none", "unit_ar1_panel", ""),
    ],
)
def test_the_default_works_on_short_and_independent_surveys(quarters, rotation, model, note):
    record = fit_indicator(survey_task(quarters, rotation)).record
    assert record.model == model
    assert note in " ".join([*record.notes, *record.fits[0].notes])


def test_a_table_of_direct_estimates_gets_an_area_level_model():
    table = replace(survey_task(), units=None)
    assert fit_indicator(table).record.model == "rao_yu"
    with pytest.raises(InputError, match=r"needs person records(.|\n)*fay_herriot"):
        fit_indicator(with_model(table, name="unit_ar1"))


def test_an_area_with_no_case_is_shrunk_or_on_request_left_out():
    task = survey_task(1)
    task = replace(task, direct=task.direct.copy())
    task.direct.loc[0, ["direct", "variance"]] = 0.0
    for smoothed in (True, False):
        kept = fit_indicator(with_model(task, smoothed_variances=smoothed)).predictions.iloc[0]
        assert 0 < kept["model"] < kept["regression"]
    left_out = fit_indicator(with_model(task, zero_variances="leave_out")).predictions.iloc[0]
    assert left_out["model"] == pytest.approx(left_out["regression"])


def test_wave_effects_find_a_bias_and_predict_the_average_wave():
    task = with_model(survey_task(), name="unit_ar1", wave_effects=True)
    first_wave = task.units["wave"].eq(1).astype(float)
    biased = replace(task, units=task.units.assign(y=task.units["y"] + 4 * first_wave))
    before, after = fit_indicator(task), fit_indicator(biased)
    effect = [
        next(each.estimate for each in fit.record.fits[0].coefficients if each.term == "wave_1")
        for fit in (before, after)
    ]
    assert effect[1] - effect[0] == pytest.approx(3, abs=1e-4)
    np.testing.assert_allclose(after.predictions["model"] - before.predictions["model"], 1, 1e-3)


def test_a_province_s_fit_owes_nothing_to_the_others():
    task = survey_task()
    first, second = task.areas["province"].unique()
    elsewhere = task.units["area"].isin(task.in_province(second).areas["area"])
    changed = replace(task, units=task.units.assign(y=task.units["y"].mask(elsewhere, 50.0)))
    pd.testing.assert_frame_equal(
        fit_province(task, first).predictions, fit_province(changed, first).predictions
    )
    both = joined([fit_province(task, first), fit_province(task, second)])
    assert len(PREDICTIONS.check(both.predictions)) == 21 * 7
    assert [fit.province for fit in both.record.fits] == [first, second]


def test_a_covariate_may_have_the_name_of_a_model_s_column():
    task = survey_task()
    renamed = replace(task, auxiliary=task.auxiliary.rename(columns={"urban_share": "size"}))
    np.testing.assert_allclose(
        fit_indicator(with_model(renamed, ["size"])).predictions["model"],
        fit_indicator(with_model(task, ["urban_share"])).predictions["model"],
    )


def test_a_missing_covariate_is_named_with_its_area():
    task = survey_task()
    lacking = replace(task, auxiliary=task.auxiliary.iloc[1:])
    with pytest.raises(InputError, match=f"urban_share: .* area {task.auxiliary['area'][0]}"):
        fit_indicator(with_model(lacking, ["urban_share"]))
    with pytest.raises(InputError, match="Did you mean 'urban_share'"):
        fit_indicator(with_model(task, ["urban_shar"]))


def test_the_lasting_share_is_the_correlation_where_no_panel_is_shared():
    periods = ["2020Q1", "2020Q2", "2020Q3"]
    cells = pd.MultiIndex.from_product([["a", "b"], periods], names=CELL).to_frame(index=False)
    direct = cells.assign(variance=[1.0, 1.0, 1.0, 4.0, 4.0, 4.0])
    units = pd.DataFrame({"period": np.repeat(periods, 2), "panel": list("pqqrrs")})
    covariance = pd.DataFrame(
        [
            ("a", "2020Q1", "2020Q2", 0.9),
            ("a", "2020Q1", "2020Q3", 0.1),
            ("b", "2020Q1", "2020Q3", 1.2),
        ],
        columns=[*CELL, "other_period", "covariance"],
    )
    assert lasting_share(direct, covariance, units) == pytest.approx((0.1 + 1.2 / 4) / 2)
    assert lasting_share(direct, covariance, units.assign(panel="p")) == 0


def test_a_province_too_small_to_fit_names_the_setting():
    task = survey_task(districts=(12, 2))
    with pytest.raises(InputError, match=r"too few areas(.|\n)*by_province"):
        fit_province(task, task.areas["province"].iloc[-1])
