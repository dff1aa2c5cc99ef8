"""Groups on real records: fit on a fifth of the EPH's dwellings, and score on the other four.

The method is that of split_sample. The groups are sex by under and over 30.
"""

from contextlib import chdir

import numpy as np
import pandas as pd
import typer

from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.groups import rows_of
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.loading import CONFIG_FILE, parse_config, read_yaml
from panelsae.periods import period_range
from panelsae.reading.areas import read_areas
from panelsae.runner.plan import make_plan
from panelsae.survey.groups import estimate_groups
from studies.in_memory import UNEMPLOYMENT
from studies.labour_market import SEX_BY_AGE, Records, published_rate, with_groups
from studies.split_sample import EXAMPLE, FOLDS

PERIODS = period_range("2020Q4", "2023Q1")
KEYS = ["breakdown", "group", "area", "period"]


def read_survey() -> tuple[pd.DataFrame, Records]:
    with chdir(EXAMPLE):
        given = read_yaml(CONFIG_FILE)
        given["release"]["period"] = PERIODS[-1]
        given["microdata"][0]["variables"] |= {"female": "CH04 == 2", "age": "CH06"}
        plan = make_plan(parse_config(given))
        areas = read_areas(plan.config.areas.table)
        geography = Geography(areas["area"].tolist())
        columns = ["area", "weight", "household", "unemployed", "labour_force", "female", "age"]
        records = {
            period: persons_in(clean_period(period, plan.raw_files[period], geography)[0])[columns]
            for period in PERIODS
        }
    return areas, with_groups(records, 30)


def losses(areas: pd.DataFrame, fifth: Records, rest: Records) -> pd.DataFrame:
    rows = published_rate(fifth, areas, UNEMPLOYMENT, "2-2-2").groups.tables["estimates"]
    direct, _ = estimate_groups(rest, areas, UNEMPLOYMENT, SEX_BY_AGE, "none")
    check = pd.concat(rows_of(direct, "area", name) for name in rows["breakdown"].unique())
    rows, check = rows.set_index(KEYS), check.set_index(KEYS)
    errors = rows[["direct", "model", "estimate"]].sub(check["direct"], axis=0)
    found = (errors**2).sub(check["variance"], axis=0)
    return found.assign(
        model_claims=rows["model_se"] ** 2, estimate_claims=rows["se"] ** 2
    ).dropna()


def main(seed: int = 0) -> None:
    areas, records = read_survey()
    dwellings = np.unique(np.concatenate([persons["household"] for persons in records.values()]))
    fold_of = pd.Series(np.random.default_rng(seed).permutation(len(dwellings)) % FOLDS, dwellings)
    folds = {period: persons["household"].map(fold_of) for period, persons in records.items()}
    cells = pd.concat(
        losses(
            areas,
            {period: persons[folds[period] == fold] for period, persons in records.items()},
            {period: persons[folds[period] != fold] for period, persons in records.items()},
        )
        for fold in range(FOLDS)
    )
    mse = cells.groupby("breakdown").mean()
    print("MSE over that of the direct estimates")
    print(mse.div(mse["direct"], axis=0).round(3).to_string())


if __name__ == "__main__":
    typer.run(main)
