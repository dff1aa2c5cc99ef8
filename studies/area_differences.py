"""Whether the web page's interval for the difference of two areas holds the true difference."""

import pandas as pd
import typer

from panelsae.intervals import Z95
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all

DISTRICTS = (26, 26, 8, 4, 2, 2)


def replicate(seed: int) -> pd.DataFrame:
    survey = SimulatedSurvey(SurveyDesign(districts=DISTRICTS, blocks=(8, 20)), seed)
    estimates = unemployment(survey.records, survey.areas, "4").published({}).estimates
    cells = estimates[["area", "period", "estimate", "se"]].merge(
        survey.truth[["area", "period", "rate"]]
    )
    cells = cells.merge(survey.areas[["area", "province"]])
    cells["error"] = cells["estimate"] - cells["rate"]
    cells["size"] = cells.groupby("province")["area"].transform("nunique")
    pairs = cells.merge(cells, on="period", suffixes=("", "_other")).query("area < area_other")
    reach = Z95 * (pairs["se"] ** 2 + pairs["se_other"] ** 2) ** 0.5
    covered = 100.0 * ((pairs["error"] - pairs["error_other"]).abs() <= reach)
    within = "in a province of " + pairs["size"].astype(str)
    kind = within.where(pairs["province"] == pairs["province_other"], "in two provinces")
    return covered.groupby(kind.rename("pair")).mean().rename("covered").reset_index()


def main(surveys: int = 20) -> None:
    results = pd.concat(run_all(replicate, range(surveys), "Surveys"))
    print(results.groupby("pair")["covered"].agg(["mean", "sem"]).round(1).to_string())


if __name__ == "__main__":
    typer.run(main)
