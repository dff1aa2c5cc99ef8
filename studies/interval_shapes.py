"""Coverage of symmetric and logit intervals, on simulated surveys with known truth."""

import pandas as pd
import typer

from panelsae.intervals import BOUNDS, interval
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all


def replicate(seed: int) -> pd.DataFrame:
    parts = []
    for level in (8, 2):
        design = SurveyDesign(districts=(26,) * 4, blocks=(8, 20), mean_rate=level)
        survey = SimulatedSurvey(design, seed)
        estimates = unemployment(survey.records, survey.areas, "4").published({}).estimates
        cells = estimates.merge(survey.truth[["area", "period", "rate"]])
        model, model_se, estimate = (cells[c].to_numpy() for c in ("model", "model_se", "estimate"))
        for shape in ("symmetric", "logit"):
            lower, upper = interval(model, model_se, estimate, shape, BOUNDS["rate"])
            covered = 100.0 * ((lower <= cells["rate"]) & (cells["rate"] <= upper))
            parts.append(cells[["estimate"]].assign(level=level, shape=shape, covered=covered))
    return pd.concat(parts)


def summarise(cells: pd.DataFrame) -> pd.Series:
    fifths = cells["covered"].groupby(pd.qcut(cells["estimate"], 5, labels=False)).mean()
    return pd.Series({"covered": cells["covered"].mean(), "worst_fifth": fifths.min()})


def main(surveys: int = 20) -> None:
    cells = pd.concat(run_all(replicate, range(surveys), "Surveys"), ignore_index=True)
    print(cells.groupby(["level", "shape"], sort=False).apply(summarise).round(1).to_string())


if __name__ == "__main__":
    typer.run(main)
