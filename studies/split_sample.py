"""Accuracy on real records: fit on a fifth of the dwellings, and score on the other four fifths.

The records are those of Argentina's EPH (source: INDEC), as examples/eph reads them. The two parts
share no dwelling, so the squared difference, less the larger part's variance, estimates the MSE.
"""

from contextlib import chdir
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import typer

from panelsae.artifacts.cleaning import persons_in
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.periods import period_range
from panelsae.reading.areas import read_areas
from panelsae.runner.plan import make_plan
from panelsae.survey.direct import estimate_direct
from studies.in_memory import UNEMPLOYMENT, unemployment
from studies.replicates import run_all

EXAMPLE = Path(__file__).resolve().parents[1] / "examples/eph"
WINDOWS = (("2019Q1", "2022Q1"), ("2020Q4", "2023Q1"))
FOLDS = 5
MODELS: dict[str, dict[str, object]] = {
    "default": {},
    "rao_yu": {"name": "rao_yu"},
    "unit_ar1, no period effects": {"name": "unit_ar1", "period_effects": False},
}
# Each is tried on the default model; the other models take the first.
BENCHMARKS: dict[str, dict[str, str]] = {
    "benchmarked": {},
    "level: total": {"level": "total"},
    "level: total, ratio": {"level": "total", "method": "ratio"},
    "span: year": {"span": "year"},
    "both": {"level": "total", "span": "year"},
}
Records = dict[str, pd.DataFrame]


def read_survey() -> tuple[pd.DataFrame, Records]:
    with chdir(EXAMPLE):
        plan = make_plan(load_config(CONFIG_FILE, {"release": {"period": WINDOWS[-1][-1]}}))
        areas = read_areas(plan.config.areas.table)
        geography = Geography(areas["area"].tolist())
        columns = ["area", "weight", "household", "unemployed", "labour_force"]
        return areas, {
            period: persons_in(clean_period(period, files, geography)[0])[columns]
            for period, files in plan.raw_files.items()
        }


def score_split(areas: pd.DataFrame, records: Records, models: list[str], seed: int) -> pd.Series:
    """Each estimator's MSE, over the five folds of one random split of the dwellings."""
    dwellings = np.unique(np.concatenate([persons["household"] for persons in records.values()]))
    fold_of = pd.Series(np.random.default_rng(seed).permutation(len(dwellings)) % FOLDS, dwellings)
    folds = {period: persons["household"].map(fold_of) for period, persons in records.items()}
    losses = []
    for fold in range(FOLDS):
        fifth = {period: persons[folds[period] == fold] for period, persons in records.items()}
        rest = {period: persons[folds[period] != fold] for period, persons in records.items()}
        losses.append(_losses(areas, fifth, rest, models))
    cells = pd.concat(losses)
    newest = cells.xs(max(records), level="period")
    scores: pd.Series = pd.concat({"all periods": cells.mean(), "newest": newest.mean()})
    return scores


def _losses(areas: pd.DataFrame, fifth: Records, rest: Records, models: list[str]) -> pd.DataFrame:
    cell = ["area", "period"]
    data = unemployment(fifth, areas, "2-2-2")
    guesses = {"direct": data.direct.areas.set_index(cell)["direct"]}
    claimed = {}
    for name in models:
        fit = data.fit(MODELS[name])
        for how, settings in list(BENCHMARKS.items())[: None if name == "default" else 1]:
            figures = data.benchmarked(fit, settings).estimates.set_index(cell)
            guesses[name], guesses[f"{name}, {how}"] = figures["model"], figures["estimate"]
            claimed[f"{name}: se squared"] = figures["model_se"] ** 2
            claimed[f"{name}, {how}: se squared"] = figures["se"] ** 2
    check = estimate_direct(rest, areas, UNEMPLOYMENT, "none").areas.set_index(cell)
    errors = pd.DataFrame(guesses).sub(check["direct"], axis=0)
    return (errors**2).sub(check["variance"], axis=0).assign(**claimed).dropna()


def main(splits: int = 5, *, brief: bool = False) -> None:
    """With --brief, only the default model on the later window."""
    areas, records = read_survey()
    models = ["default"] if brief else list(MODELS)
    for first, last in WINDOWS[-1:] if brief else WINDOWS:
        window = {period: records[period] for period in period_range(first, last)}
        title = f"{first} to {last}"
        mse = pd.DataFrame(
            run_all(partial(score_split, areas, window, models), range(splits), title)
        )
        direct = mse[
            [(periods, "direct") for periods in mse.columns.get_level_values(0)]
        ].to_numpy()
        ratios = mse / direct
        summary = {
            "mse": mse.mean(),
            "of_direct": mse.mean() / direct.mean(axis=0),
            "lowest": ratios.min(),
            "highest": ratios.max(),
        }
        print(title, pd.DataFrame(summary).round(3).to_string(), sep="\n", end="\n\n")


if __name__ == "__main__":
    typer.run(main)
