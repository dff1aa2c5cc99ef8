"""A long series takes sparse products and a direct inverse, which must change no result."""

import pytest

import panelsae
from panelsae.models import UnitAr1Panel
from panelsae.models.engine import banded, unit_sample
from studies.long_series import panel_rates


@pytest.mark.parametrize("options", [{}, {"lasting_share": 0.2}, {"rho": 0.9999}])
def test_the_fit_is_that_of_the_dense_products(monkeypatch, options):
    data = panel_rates(72).query("area < 6").sample(frac=0.85, random_state=1)

    def fitted():
        return panelsae.fit(UnitAr1Panel(**options), "y ~ period", data)

    made, plain_init = [], banded.Visits.__init__

    def watched(self, dense):
        plain_init(self, dense)
        made.append(self.is_sparse)

    monkeypatch.setattr(banded.Visits, "__init__", watched)
    fast = fitted()
    assert set(made) == {True}
    for module in (banded, unit_sample):
        monkeypatch.setattr(module, "LONG_SERIES", 1000)
    dense = fitted()
    assert not made[-1]
    assert fast.loglik == pytest.approx(dense.loglik, abs=1e-6)
    for column in ("estimate", "mse"):
        assert list(fast.estimates[column]) == pytest.approx(
            list(dense.estimates[column]), rel=1e-5
        )
