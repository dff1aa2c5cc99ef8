"""The simulated survey against its stated design, and the direct estimates against its truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

from panelsae.simulation.design import DEMO, NATIONAL, SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.direct import estimate_direct
from tests.survey.small_survey import RATE


@pytest.fixture(scope="module")
def large():
    return SimulatedSurvey(SurveyDesign((100,) * 6, blocks=(8, 20), quarters=4, shock_quarter=4), 5)


def test_the_population_is_as_designed(large):
    rates = large.truth.pivot(index="area", columns="period", values="rate")
    logits = logit(rates / 100)
    assert rates.iloc[:, 0].mean() == pytest.approx(8, abs=0.3)
    assert logits.iloc[:, 0].std() == pytest.approx(np.hypot(0.3, 0.12), rel=0.1)
    assert list(logits.diff(axis=1).mean()[1:]) == pytest.approx([0, 0, 0.3], abs=0.02)
    x = np.c_[np.ones(600), large.auxiliary[["urban_share", "schooling_years"]]]
    unexplained = np.linalg.lstsq(x, logits.iloc[:, 0])[1][0] / 600
    assert unexplained == pytest.approx(0.3**2 / 2 + 0.12**2, rel=0.2)


def test_direct_estimates_centre_on_the_truth_with_the_errors_that_they_claim(large):
    result = estimate_direct(large.records, large.areas, RATE, "4")
    both = result.areas.merge(large.truth, on=["area", "period"], suffixes=("", "_true"))
    error = (both.direct - both.rate).to_numpy().reshape(600, 4)
    assert abs(error.mean()) < 3 * error.mean(axis=1).std() / np.sqrt(600)
    assert (error**2).mean() == pytest.approx(both.variance.mean(), rel=0.12)
    following = result.covariance.query("period == '2011Q1' and other_period == '2011Q2'")
    products = error[:, 0] * error[:, 1]
    assert abs(products.mean() - following.covariance.mean()) < 3 * products.std() / np.sqrt(600)
    assert following.covariance.mean() > 0.3 * both.variance.mean()
    assert (both.denominator / both.denominator_true).mean() == pytest.approx(1, abs=0.005)


def test_about_half_of_the_unemployed_stay_so(large):
    first, second = (each for _, each in list(large.interviews())[:2])
    both = first.merge(second, on=["block", "household", "member"])
    assert len(both) / len(first) == pytest.approx(0.75 * 0.97, abs=0.01)
    assert 0.45 < both.query("unemployed_x and labour_force_y").unemployed_y.mean() < 0.6


def test_the_sizes_of_the_demo_and_the_nation():
    demo = SimulatedSurvey(DEMO, 0).records["2011Q1"]
    assert demo[demo.area.str.startswith("41")].psu.nunique() == pytest.approx(400, abs=5)
    assert demo.groupby("psu").household.nunique().max() == 10
    assert (len(NATIONAL.districts), sum(NATIONAL.districts), NATIONAL.quarters) == (38, 514, 20)
    _, persons = next(SimulatedSurvey(NATIONAL, 0).interviews())
    assert len(persons) == pytest.approx(300_000, rel=0.01)


def test_seeds_differ_and_a_longer_survey_keeps_its_past():
    design = SurveyDesign((3,), quarters=3)
    short, other = (SimulatedSurvey(design, seed) for seed in (1, 2))
    longer = SimulatedSurvey(replace(design, quarters=9), 1)
    pd.testing.assert_frame_equal(short.records["2011Q3"], longer.records["2011Q3"])
    assert not np.allclose(short.truth.rate, other.truth.rate)
