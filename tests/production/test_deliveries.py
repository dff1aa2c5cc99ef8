"""A survey that comes as fixed-width persons, a layout, and a file of households' weights."""

import json

import numpy as np
import pandas as pd
import pytest

from panelsae.runner.outcomes import Outcome
from tests.production.test_unattended import cut_short, status_of
from tests.projects import (
    DESIGN,
    INDICATOR,
    NEXT_PERIOD,
    PERIOD,
    invoke,
    read_config,
    write_config,
    write_project,
)

KEYS = ["kode_prov", "kode_kab", "nks", "no_ruta"]
ANSWERS = ["no_art", "paket", "b5_r2a1", "b5_r3", "b5_r4", "b5_r5"]


def distribute(project, period):
    """Returns the persons with their weights, as they were before they were split."""
    (file,) = project.glob(f"*/sakernas_{period}.csv")
    whole = pd.read_csv(file)
    whole["weight"] = whole.groupby(KEYS)["weight"].transform("first")
    seeds = whole["kode_kab"] * 10**6 + whole["nks"]
    factors = {seed: np.random.default_rng(seed).exponential(size=20) for seed in seeds.unique()}
    replicates = pd.DataFrame(list(seeds.map(factors))).mul(whole["weight"], axis=0)
    whole = whole.join(replicates.add_prefix("REP").round(2))
    np.savetxt(project / f"data/persons_{period}.txt", whole[KEYS + ANSWERS], "%7d", delimiter="")
    homes = whole.filter(regex="|".join([*KEYS, "weight", "REP"])).drop_duplicates()
    homes.to_csv(project / f"data/homes_{period}.csv", index=False)
    return whole


def test_they_are_read_traced_and_waited_for(tmp_path, in_process):
    project = write_project(tmp_path)
    *_, whole = (distribute(project, period) for period in DESIGN.periods[:-1])
    (project / "data/input.sas").write_text(f"input ({' '.join(KEYS + ANSWERS)}) (7.);")
    config = read_config(project)
    config["indicators"][INDICATOR]["model"] = {"name": "unit_ar1_panel", "averaged": False}
    config["microdata"][0] |= {
        "files": "data/persons_{period}.txt",
        "read": {"layout": "data/input.sas"},
        "join": [{"files": "data/homes_{period}.csv", "keys": KEYS}],
        "replicates": {"columns": "REP*", "method": "bootstrap"},
    }
    write_config(project, config)
    assert "Replicate weights: 20, bootstrap" in " ".join(invoke("check", project).output.split())

    release = project / status_of(project, Outcome.PUBLISHED)["release"]
    homes = f"data/homes_{PERIOD}.csv"
    assert {"data/input.sas", homes} < set(
        json.loads((release / "manifest.json").read_text())["inputs"]
    )
    row = pd.read_csv(release / "estimates.csv").query("period == @PERIOD").iloc[0]
    active = whole[
        (whole["kode_prov"] * 100 + whole["kode_kab"] == row["area"])
        & (whole[ANSWERS[2:]] == 1).any(axis=1)
    ]
    weights = active.filter(like="REP")
    rates = 100 * weights[(active[ANSWERS[2:4]] == 2).all(axis=1)].sum() / weights.sum()
    assert row["direct_se"] == pytest.approx(rates.std(), abs=1e-3)

    distribute(project, NEXT_PERIOD)
    late = project / f"data/homes_{NEXT_PERIOD}.csv"
    cut_short(late)
    assert status_of(project, Outcome.NOT_READY)["problems"][0]["place"] == f"data/{late.name}"
    late.unlink()
    assert "no file yet" in status_of(project, Outcome.NOT_READY)["problems"][0]["cause"]

    (project / f"data/persons_{NEXT_PERIOD}.txt").unlink()
    for name in (homes, "data/input.sas"):
        before = (project / name).read_bytes()
        (project / name).write_bytes(before + b"\n")
        assert status_of(project, Outcome.CORRECTION_NEEDED)["problems"][0]["place"] == name
        (project / name).write_bytes(before)
