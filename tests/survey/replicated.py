"""A simulated survey of two quarters, with replicate weights of each method.

`python -m tests.survey.replicated` rewrites replicated.csv with what R's survey package gives.
"""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.linalg import hadamard

STRATA, PERIODS = 7, ["2021Q1", "2021Q2"]
AREAS = pd.DataFrame({"area": ["11", "12", "21"], "province": ["1", "1", "2"]})
CASES = {
    "bootstrap": {"method": "bootstrap"},
    "bootstrap_mse": {"method": "bootstrap", "centre": "estimate"},
    "jackknife": {"method": "jackknife"},
    "stratified_jackknife": {"method": "jackknife", "scale": [0.5] * 12 + [0.25, 0.75]},
    "brr": {"method": "brr"},
    "fay": {"method": "fay", "fay": 0.3},
    "successive_difference": {"method": "successive_difference"},
}


def factors(case, seed=1):
    """PSUs by replicates. PSUs 2h and 2h + 1 make up stratum h."""
    random, psus = np.random.RandomState(seed), 2 * STRATA
    sides = np.tile([1, -1], STRATA)[:, None]
    halves = sides * hadamard(8)[1:].repeat(2, axis=0)
    rows = hadamard(16)[1:]
    return {
        "bootstrap": 1 + sides * random.choice([-1, 1], (STRATA, 30)).repeat(2, axis=0),
        "jackknife": (1 - np.eye(psus)) * psus / (psus - 1),
        "stratified_jackknife": 1 + np.kron(np.eye(STRATA), [[-1, 1], [1, -1]]),
        "brr": 1 + halves,
        "fay": 1 + 0.7 * halves,
        "successive_difference": 1 + (rows[:-1] - rows[1:]) / 2**1.5,
    }[case.removesuffix("_mse")]


def survey(case, seeds=(1, 1)):
    """Areas cut across strata and PSUs, the PSUs differ in size, and most persons stay."""
    random, size = np.random.RandomState(7), 400
    psu = random.choice(2 * STRATA, size, p=np.arange(5, 19) / 161)
    base = pd.DataFrame(
        {
            "area": np.where(random.rand(size) < 0.6, 11 + psu % 2, 21),
            "stratum": psu // 2,
            "psu": psu,
            "hh": np.arange(size),
            "young": random.randint(2, size=size),
        }
    )
    risk, tables = random.rand(size) - 0.02 * (psu % 5), []
    for period, seed in zip(PERIODS, seeds, strict=True):
        status = np.where(risk + random.normal(0, 0.1, size) < 0.2, 2, 1)
        table = base.assign(period=period, status=np.where(random.rand(size) < 0.2, 3, status))
        table["w"] = random.uniform(20, 300, size).round(1)
        weights = pd.DataFrame(table[["w"]].to_numpy() * factors(case, seed)[psu]).round(4)
        tables.append(table.join(weights.add_prefix("REP"))[random.rand(size) < 0.85])
    return pd.concat(tables, ignore_index=True)


if __name__ == "__main__":
    here = Path(__file__)
    with TemporaryDirectory() as folder:
        for name in CASES:
            survey(name).to_csv(Path(folder, f"{name}.csv"), index=False)
        script = ["Rscript", here.with_suffix(".R"), folder, here.with_name("replicated.csv")]
        subprocess.run(script, check=True)
