"""How fast poverty measures come on one thread, and how much memory a census frame takes."""

import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import typer
from pyarrow import csv

import panelsae
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.estimation.poverty import fit_measures
from panelsae.estimation.task import Task
from panelsae.survey.direct import estimate_direct
from panelsae.survey.income_units import build_income_units
from tests.poverty.oracle import census, poverty_by_simulation

LINE = 600.0
app = typer.Typer()


def seconds(run: Callable[[], object], repeats: int) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


@app.command()
def speed() -> None:
    """The headcount and gap of a fitted model, against 200 simulated censuses."""
    for areas, size in ((24, 1200), (100, 5000)):
        compare_speed(areas, size)


def compare_speed(areas: int, size: int) -> None:
    frame, sample = (each.drop(columns="weight") for each in census(areas=areas, size=size))
    fit = panelsae.fit("unit_ar1_log", "y ~ x", sample, population=frame)
    (intercept, slope), variances = fit.coefficients["estimate"], fit.parameters
    residuals = (np.log(sample["y"]) - intercept - slope * sample["x"]).groupby(sample["area"])
    counts = residuals.size().reindex(range(areas), fill_value=0).to_numpy()
    gain = counts / (counts + variances["sigma2_e"] / variances["sigma2_v"])
    effect = gain * residuals.mean().reindex(range(areas), fill_value=0).to_numpy()
    incomes, request = fit.incomes  # type: ignore[misc]

    def ours() -> pd.DataFrame:
        # A copy has none of what an earlier call has kept.
        afresh = replace(fit, incomes=(replace(incomes), request))  # type: ignore[type-var]
        return afresh.distribution(LINE, ["headcount", "gap"])

    def simulated() -> tuple[np.ndarray, np.ndarray]:
        regression, unknown = intercept + slope * frame["x"], variances["sigma2_v"] * (1 - gain)
        arrays = regression.to_numpy(), frame["area"].to_numpy(), effect, unknown
        return poverty_by_simulation(*arrays, variances["sigma2_e"], LINE)

    fast, slow = seconds(ours, 7), seconds(simulated, 2)
    gap = np.abs(ours()["estimate"].to_numpy()[::2] - simulated()[0]).mean()
    print(
        f"{len(frame):>9,} units: {1000 * fast:.1f} ms with the MSE, {1000 * slow:.0f} ms "
        f"simulated, {slow / fast:.0f} times. Headcounts differ by {gap:.2f} points on average."
    )


def households(count: int, areas: int, seed: int) -> pd.DataFrame:
    """Two of the covariates are continuous, so that hardly any two households are alike."""
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "area": rng.integers(1000, 1000 + areas, count),
            "members": 1 + rng.poisson(2.7, count),
            "urban": rng.integers(0, 2, count),
            "schooling": rng.integers(0, 17, count),
            "age": rng.integers(18, 90, count),
            "floor": rng.lognormal(4, 0.5, count).round(1),
            "assets": rng.normal(size=count).round(2),
        }
    )


def write_frame(file: Path, count: int, areas: int) -> None:
    pieces = (pa.table(households(count // 20, areas, seed)) for seed in range(1, 21))
    first = next(pieces)
    with csv.CSVWriter(file, first.schema) as writer:
        for piece in (first, *pieces):
            writer.write(piece)


def map_poverty(file: Path, areas: int, sampled: int) -> str:
    """What the rule fit_incomes does."""
    records, rng = households(sampled, areas, 0), np.random.default_rng(0)
    covariates = list(records.columns[1:])
    logs = 6.5 + records[covariates] @ np.array([-0.08, 0.2, 0.04, 0.002, 0.002, 0.15])
    logs += rng.normal(0, 0.2, areas)[records["area"] - 1000] + rng.normal(0, 0.5, sampled)
    records = records.astype(float).assign(
        area=records["area"].astype("str"), income=np.exp(logs), weight=30.0
    )
    shared = {"variable": "income", "members": "members", "unit_covariates": covariates}
    kinds: dict[str, dict[str, object]] = {
        **{m: {"kind": "poverty", "measure": m, "line": LINE} for m in ("headcount", "gap")},
        "gini": {"kind": "gini"},
        "median": {"kind": "quantile"},
    }
    measures = {name: Measure.model_validate(shared | kind) for name, kind in kinds.items()}
    table = pd.DataFrame({"area": records["area"].unique(), "province": "1"})
    direct = estimate_direct({"2020": records}, table, measures["headcount"], "none").areas
    units, report = build_income_units({"2020": records}, measures["headcount"])
    model = ModelSettings.model_validate({"name": "unit_ar1_log", "frame": str(file)})
    task = Task("poverty", "mean", [], model, table, direct, units=units, unit_kind=report.unit)
    spent = seconds(lambda: fit_measures(task, measures), 1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
    return f"{spent:.0f} s of processor time, and {peak:.0f} MB at the peak."


@app.command()
def memory(count: int = 10_000_000, areas: int = 514, sampled: int = 300_000) -> None:
    """Four measures from a simulated frame of `count` households, in a CSV file."""
    with TemporaryDirectory() as folder, ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        file = Path(folder, "frame.csv")
        pool.submit(write_frame, file, count, areas).result()
        print(f"{count:,} households in {file.stat().st_size / 2**20:.0f} MB:")
        print(pool.submit(map_poverty, file, areas, sampled).result())


if __name__ == "__main__":
    app()
