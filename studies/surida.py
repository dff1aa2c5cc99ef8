"""The evaluation of Surida, Kurnia and Muchlisoh, on a simulated province of 26 districts."""

import typer

from panelsae.models.catalogue import specification
from panelsae.models.resampling import resample_units
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.survey.panels import assign_panels
from panelsae.survey.units import build_units
from studies.in_memory import UNEMPLOYMENT

MODELS = {
    "unit_ar1": specification("unit_ar1"),
    "logit": specification("unit_ar1_logit", maximum=100),
    "logit, plain": specification("unit_ar1_logit", maximum=100, predictor="plain"),
}


def main(replicates: int = 150, seed: int = 0) -> None:
    survey = SimulatedSurvey(SurveyDesign(districts=(26,), blocks=(8, 21)), seed)
    units, _ = build_units(survey.records, assign_panels(survey.records, "4"), UNEMPLOYMENT)
    formula, data = "y ~ urban_share + schooling_years", units.merge(survey.auxiliary)
    resampling = resample_units(formula, data, MODELS, replicates, seed, maximum=100)
    print(f"{len(data)} units, {resampling.replicates} replicates")
    print(resampling.summary.round(3).to_string())


if __name__ == "__main__":
    typer.run(main)
