import pytest

from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.method_note import method_notes, method_paragraphs
from tests.documents.made_up import publication


def note(fit=None, benchmark=None):
    figures = figures_of(publication(location=None), "rate_0")
    figures.quality.fit = figures.quality.fit.model_copy(update=fit)
    figures.quality.benchmark = figures.quality.benchmark.model_copy(update=benchmark)
    return " ".join(text for _, text in method_paragraphs(figures))


@pytest.mark.parametrize(
    ("change", "said", "no_longer"),
    [
        ({"fit": {"model": "spatial"}}, "neighbours", "panel of households"),
        ({"fit": {"model": "added_later"}}, '"added_later"', "panel of households"),
        ({"fit": {"options": {"scale": "log", "rho": 0.7}}}, "fixed at 0.7", "logit"),
        ({"fit": {"options": {"scale": "probit"}}}, '"probit"', "logit"),
        ({"fit": {"mse_method": "bootstrap", "replicates": 1500}}, "1,500 replicates", "analytic"),
        ({"fit": {"method": "ml"}}, "by maximum likelihood", "restricted"),
        ({"fit": {"method": "moments"}}, "method of moments", "likelihood"),
        ({"fit": {"method": "bayes"}}, '"bayes"', "likelihood"),
        ({"fit": {"options": {"series": "filtered"}}}, "up to its own period", "logit"),
        ({"fit": {"covariates": []}}, "no covariates", "schooling"),
        ({"benchmark": {"method": "difference"}}, "shifted", "scaled"),
        ({"benchmark": {"target": "official"}}, "official figure", "survey\u2019s figure"),
        ({"benchmark": {"method": "none"}}, "not benchmarked", "benchmarking adjustment"),
    ],
)
def test_the_note_follows_the_records(change, said, no_longer):
    before, after = note(), note(**change)
    assert (said in before, no_longer in before) == (False, True)
    assert (said in after, no_longer in after) == (True, False)


def test_a_panel_effect_that_could_not_be_fitted_is_not_claimed():
    (group,) = figures_of(publication(location=None), "rate_0").quality.fit.fits
    fits = [group.model_copy(update={"parameters": {"sigma2_v": 1.0}})]
    for asked in ({}, {"model": "unit_ar1_log", "options": {"panel_effect": True}}):
        assert "panel of households" in note(asked)
        assert "panel of households" not in note(asked | {"fits": fits})


def test_indicators_made_alike_share_a_note():
    made_up = publication(kinds=("rate", "mean", "rate"), location=None)
    notes = method_notes([figures_of(made_up, key) for key in made_up.wordings])
    assert [len(each.indicators) for each in notes] == [2, 1]


def test_movement_by_size_is_named_only_where_it_was_found():
    (group,) = figures_of(publication(location=None), "rate_0").quality.fit.fits
    fits = [group.model_copy(update={"parameters": group.parameters | {"size_power": 0.5}})]
    asked = {"options": {"averaged": True, "by_size": True}}
    assert "small districts vary more" not in note(asked)
    assert "small districts vary more" in note(asked | {"fits": fits})
