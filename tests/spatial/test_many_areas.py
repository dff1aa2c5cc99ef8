import numpy as np
import pytest

from panelsae import fit
from panelsae.models.families.spatial import sweep
from tests.spatial.samples import sample


@pytest.mark.parametrize(
    ("model", "periods", "rho", "misjudged"),
    [
        ("spatial", None, 0.6, False),
        ("spatial", None, 0.8, True),
        ("spatio_temporal", [0, 1, 3], -0.5, False),
    ],
)
def test_areas_that_share_columns_get_the_errors_that_they_get_alone(
    monkeypatch, model, periods, rho, misjudged
):
    data, neighbours, _ = sample(400, periods, rho)
    monkeypatch.setattr(sweep, "_MANY_AREAS", 400)
    packed, widths = sweep.packed, []

    def counted(graph, reach):
        for probes in packed(graph, reach):
            widths.append(probes.columns.max() + 1)
            yield probes

    monkeypatch.setattr(sweep, "packed", counted)
    if misjudged:  # as if the sample of areas had faded much sooner than the rest

        def too_near(covariance):
            graph = sweep.sparse.csr_array(covariance.sar.proximity.linear > 0, dtype=float)
            return ((probes, 2) for probes in counted(graph, 2))

        monkeypatch.setattr(sweep, "_shared_columns", too_near)
    shared = fit(model, "y ~ x", data, neighbours=neighbours).estimates["mse"]
    assert 0 < sum(widths) < 300
    monkeypatch.setattr(sweep, "_shared_columns", lambda covariance: ())
    alone = fit(model, "y ~ x", data, neighbours=neighbours).estimates["mse"]
    np.testing.assert_allclose(shared, alone, rtol=1e-7)
