"""A small unbalanced survey with a known dense error covariance."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from panelsae.artifacts.benchmarking import BENCHMARKED
from panelsae.artifacts.estimation import as_prediction
from panelsae.benchmarking.benchmark import benchmark
from panelsae.benchmarking.inputs import BenchmarkInputs
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.quality import DisclosureRule

PERIODS = ["2020Q1", "2020Q2", "2020Q3", "2020Q4", "2021Q1", "2021Q2"]
SIZES = {"1": 5, "2": 3, "10": 1}


@dataclass(frozen=True)
class Case:
    """The inputs as the tables that a job reads, which a test can edit."""

    areas: pd.DataFrame
    predictions: pd.DataFrame
    direct: pd.DataFrame
    error_covariance: pd.DataFrame | None = None
    direct_provinces: pd.DataFrame | None = None
    province_covariance: pd.DataFrame | None = None
    covariance: pd.DataFrame | None = None
    official: pd.DataFrame | None = None
    denominators: pd.DataFrame | None = None

    @property
    def inputs(self):
        tables = dict(vars(self))
        predictions = tables.pop("predictions").assign(fit=lambda table: table.get("fit", 0))
        prediction = as_prediction(predictions, tables.pop("error_covariance"))
        return BenchmarkInputs(prediction=prediction, **tables)


def make_inputs(periods=PERIODS, sizes=SIZES, unsampled=(), seed=0, level=8.0, spread=2.0):
    """`unsampled` holds (area, period) pairs. Areas are called 1a, 1b, ... 2a, ..."""
    rng = np.random.default_rng(seed)
    areas = pd.DataFrame(
        [(f"{p}{chr(97 + i)}", p) for p, size in sizes.items() for i in range(size)],
        columns=["area", "province"],
    )
    areas = areas.assign(name="Area " + areas["area"], province_name="P" + areas["province"])
    cells = areas[["area", "province"]].merge(pd.DataFrame({"period": periods}), how="cross")
    count, unit = len(cells), spread / 2
    cells["model"] = level + spread * rng.uniform(-1, 1, count)
    cells[["shared_0", "shared_1"]] = unit * rng.uniform(-0.1, 0.4, (count, 2))
    cells["mse"] = unit**2 * rng.uniform(0.5, 1.5, count)
    cells["sampled"] = [key not in unsampled for key in zip(cells.area, cells.period, strict=True)]
    cells = cells.assign(regression=level, area_effect=0.0, time_effect=cells["model"] - level)

    direct = cells.loc[cells["sampled"], ["area", "province", "period", "model"]]
    count = len(direct)
    direct = direct.assign(
        n=pd.array(rng.integers(40, 300, count), dtype="Int64"),
        size=rng.uniform(30, 40, count),
        denominator=rng.uniform(1e3, 9e4, count),
        variance=unit**2 * rng.uniform(1.5, 3, count),
        direct=direct["model"] + unit * rng.normal(0.2, 1, count),
    ).drop(columns="model")
    provinces = aggregate(direct)
    return Case(
        areas=areas,
        predictions=cells.drop(columns="province"),
        direct=direct,
        error_covariance=pairs(cells, "area", "mse", 0.7),
        direct_provinces=provinces,
        province_covariance=pairs(provinces, "province", "variance", 0.5),
    )


def aggregate(direct):
    weight = direct["denominator"]
    sums = direct.assign(direct=weight * direct["direct"], variance=weight**2 * direct["variance"])
    sums = sums.groupby(["province", "period"])[["n", "denominator", "direct", "variance"]].sum()
    return sums.assign(
        direct=sums["direct"] / sums["denominator"],
        variance=sums["variance"] / sums["denominator"] ** 2,
    ).reset_index()


def pairs(cells, key, variance, rho):
    rows = [
        (place, a.period, b.period, rho ** (j - i) * np.sqrt(a.v * b.v))
        for place, group in cells.assign(v=cells[variance]).groupby(key)
        for (i, a), (j, b) in combinations(enumerate(group.itertuples()), 2)
    ]
    return pd.DataFrame(rows, columns=[key, "period", "other_period", "covariance"])


def edited(inputs, table, query, **values):
    """The inputs with `values` in the rows of one table that match a query."""
    frame = getattr(inputs, table).copy()
    for column, value in values.items():
        frame.loc[frame.eval(query), column] = value
    return replace(inputs, **{table: frame})


def run(inputs, kind="rate", minimum=0, **settings):
    """Benchmark, and hold every table to its schema."""
    result = benchmark(
        inputs.inputs,
        kind,
        BenchmarkSettings(**settings),
        disclosure=DisclosureRule(minimum_respondents=minimum),
    )
    for name, artifact in BENCHMARKED.items():
        artifact.check(getattr(result, name))
    return without_swings(result)


def without_swings(result):
    """These denominators are drawn anew in each period, to test the weighing, so all swing."""
    notes = [note for note in result.record.notes if note.code != "denominators_swing"]
    return replace(result, record=result.record.model_copy(update={"notes": notes}))


def assert_adds_up(estimates, provinces, tolerance=1e-10):
    members = estimates[estimates["benchmarked"].astype(bool)]
    stated = provinces.set_index(["province", "period"])
    assert len(members)
    for key, group in members.groupby(["province", "period"]):
        province = stated.loc[key]
        mean = np.average(group["estimate"], weights=group["denominator"])
        np.testing.assert_allclose(mean, province["estimate"], rtol=tolerance, atol=tolerance)
        np.testing.assert_allclose(group["denominator"].sum(), province["denominator"], tolerance)
        if not pd.isna(province["count"]):
            assert group["count"].sum() == province["count"]


def row(table, **keys):
    found = table[(table[list(keys)] == pd.Series(keys)).all(axis=1)]
    assert len(found) == 1
    return found.iloc[0]
