"""Bias, accuracy and coverage of the models for rates, at rates near 8% and near 2%."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
import typer

from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.known_truth import DESIGN
from studies.replicates import run_all

RATES = (8.0, 2.0)
MODELS: Mapping[str, dict[str, object]] = {
    "unit_ar1_logit": {"name": "unit_ar1_logit"},
    "unit_ar1_logit, plain": {"name": "unit_ar1_logit", "predictor": "plain"},
    "unit_ar1_logit, panel effect": {"name": "unit_ar1_logit", "panel_effect": True},
    "unit_ar1_binomial": {"name": "unit_ar1_binomial"},
    "unit_ar1_binomial, panel effect": {"name": "unit_ar1_binomial", "panel_effect": True},
    "unit_ar1_panel": {"clusters": False, "averaged": False},
    "rao_yu, logit": {"name": "rao_yu", "scale": "logit", "clusters": False},
}


def replicate(case: tuple[float, int]) -> pd.DataFrame:
    """Each model's cells, before benchmarking."""
    rate, seed = case
    survey = SimulatedSurvey(replace(DESIGN, mean_rate=rate), seed)
    data = unemployment(survey.records, survey.areas, "4")
    empty = 0.0 if data.task.units is None else (data.task.units["y"] == 0).mean()
    tables = []
    for name, model in MODELS.items():
        cells = data.published(model, settings="none").estimates
        cells = cells.merge(survey.truth[["area", "period", "rate"]])
        error = cells["estimate"] - cells["rate"]
        figures = {
            "truth": cells["rate"],
            "empty_units": 100 * empty,
            "bias": error,
            "mse": error**2,
            "direct_mse": (cells["direct"] - cells["rate"]) ** 2,
            "covered": 100 * cells["rate"].between(cells["lower"], cells["upper"]),
        }
        tables.append(pd.DataFrame(figures).mean().rename((rate, name)))
    return pd.DataFrame(tables)


def main(surveys: int = 30) -> None:
    cases = [(rate, seed) for rate in RATES for seed in range(surveys)]
    by_model = pd.concat(run_all(replicate, cases, "Surveys")).groupby(level=[0, 1], sort=False)
    table = by_model.mean()
    table["relative_bias"] = 100 * table["bias"] / table["truth"]
    table["of_direct"] = table.pop("mse") / table.pop("direct_mse")
    table["bias_se"], table["covered_se"] = by_model["bias"].sem(), by_model["covered"].sem()
    print(table.round(3).to_string())


if __name__ == "__main__":
    typer.run(main)
