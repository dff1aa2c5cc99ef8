import io
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.config.boundaries import BoundaryFile
from panelsae.config.loading import load_config
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.procedure import select_covariates
from panelsae.estimation.task import Task
from panelsae.geography.boundaries import read_boundaries
from panelsae.geography.neighbours import find_neighbours
from panelsae.simulation.scenarios import scenario_contents
from panelsae.simulation.subdistricts import EFFECTS, simulate_subdistricts
from tests.shared_data import ROOT, shared

EXAMPLE = load_config(ROOT / "examples/subdistricts/config/config.yaml")


def test_the_examples_files():
    files = dict(scenario_contents(EXAMPLE.simulate))
    assert {f"results/simulated/{name}" for name in files} == set(EXAMPLE.simulate.files)
    direct, auxiliary = (
        pd.read_csv(io.BytesIO(files[f"{n}.csv"])) for n in ("direct", "auxiliary")
    )
    assert auxiliary.shape == (155, 1 + 43)
    assert 0.2 < (direct["variance"] == 0).mean() < 0.3
    assert direct["direct"].isna().any()


def test_the_examples_procedure_on_bantens_real_boundaries():
    file = shared("data/indonesia/banten_subdistricts.geojson")
    boundaries = read_boundaries(BoundaryFile(file=str(file)))
    areas = boundaries[["area"]].assign(province="36")
    neighbours, _ = find_neighbours(areas, boundaries, EXAMPLE.neighbours)
    survey = simulate_subdistricts(boundaries, np.random.default_rng(0))
    direct = survey.direct.dropna().assign(period="2018", size=np.nan)
    indicator = EXAMPLE.indicators["unemployment"]
    task = Task(
        "rate",
        "rate",
        [],
        indicator.model,
        areas,
        direct,
        auxiliary=survey.auxiliary,
        neighbours=neighbours,
    )
    chosen = select_covariates(task, indicator.selection).used
    assert set(EFFECTS) <= set(chosen)
    assert len(chosen) < 10
    cells = fit_indicator(replace(task, covariates=chosen)).predictions.merge(survey.truth)
    cells = cells.merge(survey.direct[["area", "direct"]])
    assert (len(cells), cells["sampled"].sum()) == (155, len(direct))
    squared = cells[["model", "direct"]].sub(cells["rate"], axis=0) ** 2
    assert squared["model"].mean() < 0.5 * squared["direct"].mean()
    assert (squared["model"] < 1.96**2 * cells["mse"]).mean() > 0.88
