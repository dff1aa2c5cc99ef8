"""Look for marked households in two consecutive releases, as a reader of their files could."""

import re
import zipfile
from functools import cache

import numpy as np
import pandas as pd
import pytest

from tests.quality.planted import ALONE, DOMINANT, PERIODS, estimated, publish, records
from tests.web.pages import data_in

NO_RULE = {"minimum_households": 0, "maximum_dominance": 1}


@cache
def estimations(model):
    return [estimated(periods, model) for periods in (PERIODS[:2], PERIODS)]


@pytest.fixture(scope="module")
def secrets():
    """The marked incomes, and the direct estimates that the dominant one decides."""
    direct = estimations("unit_ar1")[1][0].areas.set_index(["area", "period"])["direct"]
    return np.array([*ALONE.values(), *DOMINANT.values(), *direct[list(DOMINANT)]])


def numbers_in(file):
    if file.suffix == ".xlsx":
        with zipfile.ZipFile(file) as book:
            text = " ".join(
                book.read(name).decode() for name in book.namelist() if "sheets/" in name
            )
    elif file.suffix == ".html":
        text = file.read_text() + str(data_in(file.read_text()))
    else:
        text = file.read_text()
    return np.array(re.findall(r"\d+\.\d+(?:[eE][-+]?\d+)?", text), float)


def found_in(numbers, secrets, tolerance=2e-6):
    numbers = np.abs(np.asarray(numbers, float))
    return {secret for secret in secrets if np.isclose(numbers, secret, tolerance, 0).any()}


def remainders(wholes, parts, keys, column):
    """What the parts without a figure must average, given the whole and the other parts."""
    shown = parts.dropna(subset=column)
    known = (shown[column] * shown["denominator"]).groupby([shown[key] for key in keys]).sum()
    hidden = parts[parts[column].isna()].groupby(keys)["denominator"].sum()
    wholes = wholes.set_index(keys)
    mass = (wholes["estimate"] * wholes["denominator"]).sub(known.reindex(wholes.index).fillna(0))
    return (mass / hidden).dropna()


def by_difference(tables):
    areas, provinces, totals = (tables[name] for name in ("estimates", "provinces", "totals"))
    return [
        *remainders(provinces, areas, ["province", "period"], "direct"),
        *remainders(provinces, areas, ["province", "period"], "estimate"),
        *remainders(totals, provinces, ["period"], "estimate"),
    ]


def from_the_regression(tables, report):
    """A least-squares line passes through the means, which gives the sum of the direct figures."""
    line, cells = (
        report.indicators["income"].diagnostics.latest.bias_regression,
        tables["estimates"],
    )
    cells = cells[cells["period"] == report.period]
    for assumed in (cells, cells.dropna(subset="direct")) if line else ():
        yield (line.intercept + line.slope * assumed["model"]).sum() - cells["direct"].sum()


def combined(first, second):
    """The second release with its gaps filled from the first."""
    keys = {
        "estimates": ["area", "period"],
        "provinces": ["province", "period"],
        "totals": ["period"],
    }
    return {
        name: second[name].set_index(key).combine_first(first[name].set_index(key)).reset_index()
        for name, key in keys.items()
    }


@pytest.mark.parametrize(("model", "policy"), [("fay_herriot", "revise"), ("unit_ar1", "keep")])
def test_no_file_sum_or_difference_gives_a_marked_household(tmp_path, secrets, model, policy):
    first = publish(tmp_path / "first", estimations(model)[0], revisions=policy)
    second = publish(tmp_path / "second", estimations(model)[1], first, revisions=policy)
    assert second[1].indicators["income"].diagnostics.latest.bias_regression
    files = sorted(tmp_path.glob("*/*"))
    assert {"trace.json", "release.xlsx", "release.html", "revisions.csv"} < {
        file.name for file in files
    }
    for file in files:
        assert not found_in(numbers_in(file), secrets), file
    for tables, report in (first, second):
        assert tables["estimates"]["direct"].count() > len(tables["estimates"]) / 2
        assert not found_in(by_difference(tables), secrets, 1e-3)
        assert not found_in(list(from_the_regression(tables, report)), secrets, 1e-3)
    assert not found_in(by_difference(combined(first[0], second[0])), secrets, 1e-3)

    # A figure plus or minus any change or revision of the same area.
    areas = pd.concat([first[0]["estimates"], second[0]["estimates"]])
    moves = pd.concat(
        [
            first[0]["changes"],
            second[0]["changes"],
            second[0]["revisions"].eval("change = revision"),
        ]
    )
    pairs = areas.merge(moves[["area", "change"]], on="area")
    for sign in (1, -1):
        assert not found_in(pairs["estimate"] + sign * pairs["change"], secrets)


def test_the_search_finds_them_where_the_rule_is_off(tmp_path, secrets):
    estimation = estimations("unit_ar1")[1]
    publish(tmp_path / "open", estimation, **NO_RULE)
    assert len(found_in(numbers_in(tmp_path / "open/estimates.csv"), secrets)) == 4
    assert ALONE["3a", "2021Q1"] in found_in(numbers_in(tmp_path / "open/sdmx.csv"), secrets)
    assert found_in(numbers_in(tmp_path / "open/release.xlsx"), secrets)
    assert len(found_in(numbers_in(tmp_path / "open/release.html"), secrets)) == 4
    tables, _ = publish(tmp_path / "unprotected", estimation, protect_by_difference=False)
    assert ALONE["1a", "2021Q2"] in found_in(by_difference(tables), secrets)


def with_one_household(area, incomes):
    """The area is one household in every period, and the others' levels vary over time."""
    rng, survey = np.random.default_rng(2), {}
    for (period, rows), income in zip(records().items(), incomes, strict=True):
        rows = rows[~rows["area"].isin([area, "1a", "1d", "2b"])]
        level = {each: rng.uniform(0.6, 1.4) for each in rows["area"].unique()}
        rows = rows.assign(income=rows["income"].clip(upper=2500) * rows["area"].map(level))
        household = rows[:1].assign(area=area, household=-1, income=income)
        survey[period] = pd.concat([rows, *[household] * 12], ignore_index=True)
    return survey


def inverted(model, fit):
    """y = Xb + (G + R) G^-1 (model - Xb), for an area of one unit of 12 persons in each period."""
    variances, (constant, *effects) = fit.parameters, (c.estimate for c in fit.coefficients)
    regression, rho = constant + np.array([0, *effects]), variances["rho"]
    lags = np.abs(np.subtract.outer(range(len(model)), range(len(model))))
    g = variances["sigma2_v"] + variances["sigma2_innovation"] / (1 - rho**2) * rho**lags
    r = variances["sigma2_e"] / 12 * np.eye(len(model))
    return regression + (g + r) @ np.linalg.solve(g, model - regression)


@pytest.mark.parametrize(("minimum", "recovered"), [(0, 3), (3, 0)], ids=["fitted", "left out"])
def test_a_model_estimate_gives_its_household_only_if_that_was_fitted(tmp_path, minimum, recovered):
    """Even to one who has the coefficients, which the release withholds in both cases."""
    incomes = [1511.137, 677.713, 1423.371]
    estimation = estimated(PERIODS, "unit_ar1", minimum, with_one_household("2c", incomes))
    tables, report = publish(tmp_path / "release", estimation)
    assert report.indicators["income"].fit.fits[0].coefficients == []
    model = tables["estimates"].query("area == '2c'")["model"].to_numpy()
    assert np.isfinite(model).all()
    assert len(found_in(inverted(model, estimation[2].record.fits[0]), incomes, 1e-4)) == recovered
