"""Time and peak memory of the jobs that hold replicate weights, on one simulated quarter.

python -m studies.replicate_memory [persons] [replicates]
"""

import subprocess
import sys
import time
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from panelsae.artifacts.cleaning import RECORDS
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile
from panelsae.config.survey import Measure
from panelsae.survey.direct import estimate_direct
from panelsae.survey.persons import RecordFiles

PERIOD = "2021Q1"
AREAS = pd.DataFrame({"area": np.arange(514), "province": np.arange(514) // 15}).astype(str)
VARIABLES = {"area": "area", "weight": "w", "psu": "psu", "household": "hh", "u": "status == 2"}


def write_survey(persons: int, replicates: int) -> None:
    random, psu = np.random.default_rng(1), np.arange(persons) // 30
    weight = random.uniform(50, 2000, persons)
    columns = {
        "area": psu % len(AREAS),
        "psu": psu,
        "hh": np.arange(persons) // 3,
        "w": weight.round(4),
    }
    columns["status"] = random.choice([1, 2, 3], persons, p=[0.6, 0.05, 0.35])
    for number in range(replicates):
        columns[f"REP{number}"] = (weight * random.exponential(size=psu[-1] + 1)[psu]).round(4)
    csv.write_csv(pa.table(columns), "persons.csv")


def clean() -> None:
    replicates = {"columns": "REP*", "method": "bootstrap"}
    given = {"variables": VARIABLES, "replicates": replicates, "keep": "psu != 7"}
    layout = Layout.model_validate({"files": "persons.csv", **given})
    source = RawFile.model_validate({"file": layout.files, "layout": layout, "named": PERIOD})
    records, _ = clean_period(PERIOD, [source], Geography(list(AREAS["area"])))
    RECORDS.write(records, Path("records.parquet"))


def estimate() -> None:
    """Three periods, to show that one's replicates are let go before the next one's are read."""
    periods = [PERIOD, "2021Q2", "2021Q3"]
    records = RecordFiles(periods, [Path("records.parquet")] * len(periods))
    estimate_direct(records, AREAS, Measure(variable="u"), "4")


def measure(job: str) -> None:
    {"clean": clean, "estimate": estimate}[job]()
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    peak = int(status["VmHWM"].split()[0]) * 1024
    print(f"{job}: {time.process_time():.0f} CPU seconds, {peak / 1e9:.2f} GB")


def main(persons: int = 300_000, replicates: int = 200) -> None:
    with TemporaryDirectory() as folder:
        with chdir(folder):
            write_survey(persons, replicates)
        for job in ("clean", "estimate"):
            subprocess.run([sys.executable, Path(__file__).resolve(), job], cwd=folder, check=True)


if __name__ == "__main__":
    if sys.argv[1:] in (["clean"], ["estimate"]):
        measure(sys.argv[1])
    else:
        main(*map(int, sys.argv[1:]))
