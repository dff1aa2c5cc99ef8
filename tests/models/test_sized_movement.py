"""Larger areas may move less: against the truth of simulated series, and a dense likelihood."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import panelsae
from panelsae.models import UnitAr1Panel

AREAS, PERIODS, UNITS, RHO = 60, 8, 3, 0.7
LAGS = np.abs(np.subtract.outer(np.arange(PERIODS), np.arange(PERIODS)))


def simulated(power, seed=0):
    rng = np.random.default_rng(seed)
    sizes = np.exp(np.linspace(-2.5, 2.5, AREAS))
    series = rng.multivariate_normal(np.zeros(PERIODS), RHO**LAGS, AREAS)
    truth = rng.normal(0, 1, (AREAS, 1)) + series * sizes[:, None] ** (-power / 2)
    area, period, unit = np.indices((AREAS, PERIODS, UNITS)).reshape(3, -1)
    size = sizes[area] * rng.uniform(0.5, 1.5, len(area))
    panels = rng.normal(0, 1, (AREAS, PERIODS + UNITS))[area, period + unit]
    y = truth[area, period] + (panels + rng.normal(0, 2, len(area))) / np.sqrt(size)
    data = pd.DataFrame(
        {"area": area, "period": period, "panel": period + unit, "y": y, "size": size}
    )
    return data[rng.random(len(data)) < 0.9], truth


def fitted(data, by_size):
    return panelsae.fit(UnitAr1Panel(averaged=True, by_size=by_size), "y ~ 1", data)


def dense_reml(data, p):
    totals = data.groupby("area")["size"].sum()
    totals = totals.clip(lower=sorted(totals)[AREAS // 10])
    factors = (totals / np.exp(np.log(totals).mean())) ** -p["size_power"]
    log_determinant, cross = 0.0, np.zeros((2, 2))
    for area, rows in data.groupby("area"):
        at, panel, root = rows["period"].to_numpy(), rows["panel"].to_numpy(), rows["size"] ** -0.5
        series = p["sigma2_innovation"] / (1 - p["rho"] ** 2) * p["rho"] ** LAGS[np.ix_(at, at)]
        errors = p["sigma2_e"] * np.eye(len(at)) + p["sigma2_panel"] * np.equal.outer(panel, panel)
        v = p["sigma2_v"] + factors[area] * series + errors * np.outer(root, root)
        columns = np.column_stack([np.ones(len(at)), rows["y"]])
        log_determinant += np.linalg.slogdet(v)[1]
        cross += columns.T @ np.linalg.solve(v, columns)
    squares = cross[1, 1] - cross[0, 1] ** 2 / cross[0, 0]
    constant = (len(data) - 1) * np.log(2 * np.pi)
    return -(constant + log_determinant + np.log(cross[0, 0]) + squares) / 2


def test_the_fit_is_the_top_of_the_dense_likelihood():
    data, _ = simulated(0.75)
    result = fitted(data, by_size=True)
    assert result.parameters["size_power"] == pytest.approx(0.75, abs=0.25)  # one step of its grid
    assert result.loglik == pytest.approx(dense_reml(data, result.parameters), abs=1e-6)
    assert result.free_parameters == 1 + len(result.parameters)
    for name in ("sigma2_v", "sigma2_innovation", "rho"):
        for factor in (0.97, 1.03):
            moved = {**result.parameters, name: result.parameters[name] * factor}
            assert dense_reml(data, moved) < result.loglik


def test_the_small_areas_errors_are_then_honest():
    def claimed(by_size):
        stated = real = 0
        for data, truth in (simulated(0.75, seed) for seed in range(6)):
            cells = fitted(data, by_size).estimates.query("area < 20")
            stated += cells["mse"].sum()
            real += ((cells["estimate"] - truth[cells["area"], cells["period"]]) ** 2).sum()
        return stated / real

    assert claimed(False) < 0.5
    assert 0.75 < claimed(True) < 1.3


def test_nothing_changes_where_all_areas_move_alike():
    data, _ = simulated(0)
    with_it, without = fitted(data, True), fitted(data, False)
    assert "size_power" not in with_it.parameters
    assert with_it.free_parameters == without.free_parameters
    pd.testing.assert_frame_equal(with_it.estimates, without.estimates)


def test_one_respondent_sets_neither_an_areas_rate_nor_the_error_of_an_unsampled_area():
    data, truth = simulated(0.75)
    size = np.ceil(400 * data["size"]).astype(int)
    rates = expit(-2.3 + 0.25 * truth[data["area"], data["period"]])
    data = data.assign(y=np.random.default_rng(1).binomial(size, rates) / size, size=size)
    lone = pd.DataFrame({"area": AREAS, "period": [3, 4], "panel": 4, "y": 1.0, "size": 1})
    cells = pd.DataFrame(np.ndindex(AREAS + 2, PERIODS), columns=["area", "period"])
    model = UnitAr1Panel(scale="linearised_logit", averaged=True, by_size=True)
    before, after = (
        panelsae.fit(model, "y ~ 1", each, population=cells)
        for each in (data, pd.concat([data, lone], ignore_index=True))
    )
    assert after.parameters["size_power"] >= 0.5
    assert after.estimates.query(f"area == {AREAS}")["estimate"].max() < rates.max()
    unsampled = [each.estimates["mse"].iloc[-1] for each in (before, after)]
    assert unsampled[1] < 1.5 * unsampled[0]  # the floor moves down by one area
