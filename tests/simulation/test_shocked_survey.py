import pandas as pd
import pytest

from panelsae.simulation.design import SurveyDesign
from studies.local_shocks import ShockedSurvey


def test_the_studys_shocks_reach_the_sample_as_well_as_the_truth():
    survey = ShockedSurvey(SurveyDesign((10,), (20, 20), quarters=5), seed=1, share=0.5)
    persons = pd.concat(survey.records, names=["period"]).query("labour_force == 1")
    sampled = 100 * persons.groupby(["area", "period"])["unemployed"].mean().rename("sampled")
    means = survey.truth.join(sampled, on=["area", "period"]).groupby(survey.shocked)
    calm, shocked = means[["rate", "sampled"]].mean().to_numpy()
    assert shocked[0] > 1.7 * calm[0]
    assert shocked[1] == pytest.approx(shocked[0], rel=0.15)
