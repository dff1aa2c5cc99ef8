import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import panelsae
from panelsae.models import UnitAr1, UnitAr1Logit
from panelsae.models.resampling import resample_units
from tests.scales.cases import KEYS, counts


def test_the_plain_predictor_inverts_the_linear_fit_to_the_empirical_logits():
    units, cells = counts()
    z = np.log((units["events"] + 0.5) / (units["trials"] - units["events"] + 0.5))
    linear = panelsae.fit("unit_ar1", "z ~ x", units.assign(z=z), population=cells)
    fit = panelsae.fit(UnitAr1Logit(predictor="plain"), "events ~ x", units, population=cells)
    np.testing.assert_allclose(fit.estimates["estimate"], expit(linear.estimates["estimate"]))


@pytest.mark.parametrize("rate", [-2.5, -4.3])
def test_the_default_is_unbiased_where_the_plain_inverse_is_not(rate):
    rng = np.random.default_rng(0)
    units = pd.MultiIndex.from_product([range(150), range(4), range(4)], names=[*KEYS, "unit"])
    units = units.to_frame(index=False)
    truth = expit(rng.normal(rate, 0.3, (150, 1)) + rng.normal(0, 0.1, (150, 4)))
    units["trials"] = rng.integers(10, 40, len(units))
    units["events"] = rng.binomial(units["trials"], truth[units["area"], units["period"]])
    default, plain = (
        panelsae.fit(UnitAr1Logit(predictor=name), "events ~ 1", units).estimates["estimate"]
        for name in ("mean", "plain")
    )
    assert default.mean() == pytest.approx(truth.mean(), rel=0.06)
    assert (default > 0).all()
    assert plain.mean() > (1.5 if rate < -4 else 1.02) * truth.mean()


def test_resampling_finds_the_known_variance_of_the_direct_mean():
    units, _ = counts(areas=6, periods=3)
    model = {"linear": UnitAr1(rho=0.5)}
    found = resample_units("events ~ x", units, model, replicates=60, maximum=100)
    by_cell = (100 * units["events"] / units["trials"]).groupby([units["area"], units["period"]])
    exact = (by_cell.var(ddof=0) / by_cell.size()).to_numpy()
    assert found.replicates == 60
    assert (found.mse["direct"] / exact).mean() == pytest.approx(1, abs=0.12)
    assert found.summary.loc["max", "linear"] == found.mse["linear"].max() > 0


def test_resampling_compares_the_papers_three_estimators_by_default():
    found = resample_units("events ~ x", counts()[0], replicates=2)
    assert list(found.summary) == ["direct", "unit_ar1", "unit_ar1_logit"]
