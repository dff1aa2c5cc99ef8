"""Poverty on real incomes: one quarter of Argentina's EPH (source: INDEC) stands for a population.

Its households that report an income are the frame, unweighted, so each area's truth is known.
Small simple random samples are drawn from each area. Persons are counted, under a line of 60% of
the median income per head. No estimate is benchmarked.
"""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import typer

import panelsae
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Measure
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.task import Task
from panelsae.intervals import Z95
from panelsae.models import UnitAr1Log
from panelsae.survey.direct import estimate_direct
from studies.replicates import run_all

FOLDER = Path(__file__).resolve().parents[2] / "shared/data/eph"
PERIOD = "2022Q4"
COVARIATES = ["log_members", "employed", "children", "elderly", "secondary", "university"]
# An area-level model of 32 areas can carry only a few.
AREA_COVARIATES = ["employed", "university"]
SCALES = {
    "best, log": UnitAr1Log(non_positive="leave_out"),
    "best, estimated shift": UnitAr1Log(shift="estimated"),
    "best, Box-Cox": UnitAr1Log(shift=1, box_cox="estimated"),
}


def households() -> pd.DataFrame:
    """The covariates are shares of the members, as a census would give them."""
    (file,) = (FOLDER / "microdata").glob(f"*{PERIOD}*")
    persons = pd.read_csv(file, sep=";", decimal=",").query("PONDIH > 0")
    columns = {
        "income": persons["IPCF"],
        "employed": persons["ESTADO"] == 1,
        "children": persons["CH06"] < 15,
        "elderly": persons["CH06"] >= 65,
        "secondary": persons["NIVEL_ED"].isin([4, 5]),
        "university": persons["NIVEL_ED"] == 6,
    }
    keys = [persons["AGLOMERADO"].astype("str").rename("area"), persons.CODUSU, persons.NRO_HOGAR]
    groups = pd.DataFrame(columns).groupby(keys)
    table = groups.mean().assign(members=groups.size().astype(float)).reset_index("area")
    return table.assign(log_members=np.log(table["members"])).reset_index(drop=True)


def direct_estimates(
    sample: pd.DataFrame, areas: pd.DataFrame, line: float
) -> dict[str, pd.DataFrame]:
    kinds: dict[str, dict[str, object]] = {
        "headcount": {"kind": "poverty", "line": line},
        "gini": {"kind": "gini"},
        "median": {"kind": "quantile"},
    }
    measures = {
        name: Measure.model_validate({"variable": "income", "members": "members", **kind})
        for name, kind in kinds.items()
    }
    return {
        name: estimate_direct({PERIOD: sample}, areas, measure, "none").areas
        for name, measure in measures.items()
    }


def one_sample(frame: pd.DataFrame, line: float, size: int, seed: int) -> pd.DataFrame:
    areas = pd.DataFrame({"area": frame["area"].unique(), "province": "1"})
    sample = frame.groupby("area").sample(size, random_state=seed)
    sample = sample.assign(weight=sample["area"].map(frame["area"].value_counts()) / size)
    sample["fpc"] = 1 / sample["weight"]
    totals = frame[AREA_COVARIATES].mul(frame["members"], axis=0).groupby(frame["area"]).sum()
    means = totals.div(frame.groupby("area")["members"].sum(), axis=0).reset_index()
    found = []
    for measure, direct in direct_estimates(sample, areas, line).items():
        own = direct[["area"]].assign(estimate=direct["direct"], mse=direct["variance"].fillna(0))
        found.append(own.assign(measure=measure, estimator="direct"))
        kind, model = "rate" if measure == "headcount" else "mean", ModelSettings()
        task = Task(measure, kind, AREA_COVARIATES, model, areas, direct, auxiliary=means)  # type: ignore[arg-type]
        own = fit_indicator(task).predictions.rename(columns={"model": "estimate"})
        found.append(
            own[["area", "estimate", "mse"]].assign(measure=measure, estimator="area level")
        )
    units, population = (each.assign(weight=each["members"]) for each in (sample, frame))
    for name, scale in SCALES.items():
        formula = f"income ~ {' + '.join(COVARIATES)}"
        fit = panelsae.fit(scale, formula, units, population=population)
        table = fit.distribution(line, ["headcount", "gini", "median"])
        table.attrs = {}
        found.append(table.assign(estimator=name, **fit.normality[["skewness", "excess_kurtosis"]]))
    return pd.concat(found)


def main(replicates: int = 100, size: int = 25) -> None:
    """`size` households are drawn in each area."""
    frame = households()
    median = np.quantile(frame["income"], 0.5, weights=frame["members"], method="inverted_cdf")
    line, areas = 0.6 * float(median), pd.DataFrame({"area": frame["area"].unique()})
    truth = direct_estimates(frame.assign(weight=1.0), areas.assign(province="1"), line)
    true = pd.concat(truth, names=["measure"]).reset_index()[["measure", "area", "direct"]]
    print(f"{len(frame):,} households in {len(areas)} areas. The areas' true figures:")
    print(true.groupby("measure")["direct"].agg(["min", "mean", "max"]).round(3).to_string())
    draws = run_all(partial(one_sample, frame, line, size), range(replicates), "Samples")
    cells = pd.concat(draws).merge(true)
    error = cells["estimate"] - cells["direct"]
    scores = cells.assign(
        bias=error,
        true_mse=error**2,
        covered=100.0 * (error.abs() <= Z95 * np.sqrt(cells["mse"])),
    )
    columns = ["bias", "true_mse", "mse", "covered", "skewness", "excess_kurtosis"]
    table = scores.groupby(["measure", "estimator"], sort=False)[columns].mean()
    print(table.sort_index(level=0, sort_remaining=False).to_string(float_format="{:.4g}".format))


if __name__ == "__main__":
    typer.run(main)
