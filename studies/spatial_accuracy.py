"""MSE and coverage of spatial, Fay-Herriot and direct estimates in 155 simulated sub-districts.

First under the model itself, with known sampling variances. Then on simulated surveys, where the
variances are estimated and a quarter of them are zero, through the pipeline's fit stage.
"""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd
import shapely
import typer
from threadpoolctl import threadpool_limits

from panelsae.config.boundaries import NeighbourSettings
from panelsae.config.choice import SelectionSettings
from panelsae.config.model import ModelSettings
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.selection.procedure import select_covariates
from panelsae.estimation.task import Task
from panelsae.geography.neighbours import find_neighbours
from panelsae.models.api import fit
from panelsae.models.catalogue import specification
from panelsae.simulation.island import invent_boundaries
from panelsae.simulation.subdistricts import EFFECTS, sar_effects, simulate_subdistricts
from studies.replicates import run_all

AREAS, UNSAMPLED = 155, 15
MODELS = {
    "fay_herriot": specification("fay_herriot"),
    "spatial": specification("spatial"),
    "spatial, no bias term": specification("spatial", bias_term=False),
    "spatial, synthetic": specification("spatial", unsampled="synthetic"),
}
PIPELINES: dict[str, dict[str, object]] = {
    "fay_herriot": {"name": "fay_herriot"},
    "spatial": {"name": "spatial"},
    "spatial, logit": {"name": "spatial", "scale": "logit"},
    "spatial, zeros left out": {"name": "spatial", "zero_variances": "leave_out"},
    "the paper's way": {
        "name": "spatial",
        "smoothed_variances": False,
        "zero_variances": "leave_out",
        "bias_term": False,
    },
}
# This one is also fitted on covariates selected by AIC; the others know the true ones.
WITH_SELECTION = "spatial, logit"


@cache
def geography() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The boundaries, and their queen neighbours."""
    shapes = invent_boundaries([AREAS], np.random.default_rng(0), area_degrees=0.07)
    codes = np.arange(101, 101 + AREAS).astype(str)
    boundaries = pd.DataFrame({"area": codes, "geometry": shapely.to_wkb(shapes)})
    return boundaries, find_neighbours(boundaries[["area"]], boundaries, NeighbourSettings())[0]


def under_the_model(rho: float, seed: int) -> pd.DataFrame:
    boundaries, neighbours = geography()
    rng, areas = np.random.default_rng(seed), pd.Index(boundaries["area"])
    x, variance = rng.normal(size=AREAS), rng.uniform(0.5, 3, AREAS)
    truth = 9 + x + sar_effects(areas, neighbours, rho, rng)
    y = rng.normal(truth, variance**0.5)
    y[rng.choice(AREAS, UNSAMPLED, replace=False)] = np.nan
    data = pd.DataFrame({"area": areas, "x": x, "y": y, "variance": variance})
    found = {"direct": pd.DataFrame({"estimate": y, "mse": variance})}
    for name, model in MODELS.items():
        links = neighbours if model.needs_neighbours else None
        found[name] = fit(model, "y ~ x", data, neighbours=links).estimates
    return scored(found, truth, np.where(np.isnan(y), "unsampled", "sampled"), seed)


def on_a_survey(seed: int) -> pd.DataFrame:
    boundaries, neighbours = geography()
    survey = simulate_subdistricts(boundaries, np.random.default_rng(seed))
    direct = survey.direct.dropna().assign(period="2018", size=np.nan)
    areas = boundaries[["area"]].assign(province="1")
    found = {"direct": survey.direct.rename(columns={"direct": "estimate", "variance": "mse"})}
    for name, settings in PIPELINES.items():
        model = ModelSettings.model_validate(settings)
        task = Task(
            "rate",
            "rate",
            list(EFFECTS),
            model,
            areas,
            direct,
            auxiliary=survey.auxiliary,
            neighbours=neighbours,
        )
        found[name] = predicted(task)
        if name == WITH_SELECTION:
            chosen = select_covariates(replace(task, covariates=[]), SelectionSettings()).used
            found[f"{name}, selected"] = predicted(replace(task, covariates=chosen))
    return scored(found, survey.truth["rate"].to_numpy(), np.full(AREAS, "all"), seed)


def predicted(task: Task) -> pd.DataFrame:
    return fit_indicator(task).predictions.rename(columns={"model": "estimate"})


def scored(
    found: dict[str, pd.DataFrame], truth: np.ndarray, kinds: np.ndarray, seed: int
) -> pd.DataFrame:
    rows = pd.concat(
        table[["estimate", "mse"]].assign(estimator=name, truth=truth, areas=kinds, seed=seed)
        for name, table in found.items()
    ).dropna()
    error = rows["estimate"] - rows["truth"]
    measures = {"bias": error, "true_mse": error**2, "stated_mse": rows["mse"]}
    rows = rows.assign(**measures, covered=100.0 * (error.abs() <= 1.96 * rows["mse"] ** 0.5))
    return rows.groupby(["areas", "estimator", "seed"], sort=False)[[*measures, "covered"]].mean()


def summary(populations: list[pd.DataFrame]) -> str:
    groups = pd.concat(populations).groupby(["areas", "estimator"], sort=False)
    errors = groups[["true_mse", "covered"]].sem().add_suffix("_se")
    return groups.mean().join(errors).sort_index(level=0, sort_remaining=False).round(3).to_string()


def main(populations: int = 200) -> None:
    threadpool_limits(1)
    for rho in (0.0, 0.8):
        title = f"Under the model, spatial_rho {rho}"
        outcomes = run_all(partial(under_the_model, rho), range(populations), title)
        print(title, summary(outcomes), "", sep="\n")
    outcomes = run_all(on_a_survey, range(populations), "Surveys")
    print("On simulated surveys", summary(outcomes), sep="\n")


if __name__ == "__main__":
    typer.run(main)
