"""Published figures where a few districts have a real shock, on simulated surveys.

In a shocked district the odds of unemployment rise 2.5 times, for good, in one of the last four
quarters. Its cells from then on are the shocked ones. `known_truth` has these surveys unshocked.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import typer
from scipy.special import expit, logit

from panelsae.cells import CELL
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.simulation.population import Population
from studies.in_memory import unemployment
from studies.known_truth import DESIGN
from studies.replicates import run_all

SHARES = (0.02, 0.05)
ODDS = 2.5
MODELS: dict[str, dict[str, object]] = {
    "default": {},
    "without averaging or breaks": {"averaged": False},
}


class ShockedSurvey(SimulatedSurvey):
    """`shocked` has a flag for each row of `truth`."""

    def __init__(self, design: SurveyDesign, seed: int, share: float) -> None:
        generator, areas = np.random.default_rng(seed), sum(design.districts)
        start = np.full(areas, design.quarters)
        hit = generator.choice(areas, round(share * areas), replace=False)
        start[hit] -= generator.integers(1, 5, len(hit))
        self._is_shocked = np.arange(design.quarters)[:, None] >= start
        self.shocked = self._is_shocked.T.ravel()
        super().__init__(design, seed)

    def _draw_population(self) -> Population:
        calm = super()._draw_population()
        return replace(calm, rates=expit(logit(calm.rates) + np.log(ODDS) * self._is_shocked))


def replicate(case: tuple[float, int]) -> pd.DataFrame:
    share, seed = case
    survey = ShockedSurvey(DESIGN, seed, share)
    data, truth = unemployment(survey.records, survey.areas, "4"), survey.truth
    truth = truth[[*CELL, "rate"]].assign(shocked=survey.shocked)
    scored = []
    for name, model in MODELS.items():
        fit = data.fit(model)
        cells = data.benchmarked(fit).estimates.merge(truth)
        scored.append(
            cells[["shocked"]].assign(
                share=share,
                seed=seed,
                name=name,
                newest=cells["period"] == DESIGN.periods[-1],
                bias=cells["estimate"] - cells["rate"],
                mse=(cells["estimate"] - cells["rate"]) ** 2,
                covered=100.0 * cells["rate"].between(cells["lower"], cells["upper"]),
                break_named=100.0 * cells["area"].isin([each.area for each in fit.record.breaks]),
            )
        )
    return pd.concat(scored)


def main(shocks: int = 80) -> None:
    """For each share, as many surveys as hold this many shocked districts."""
    surveys = {share: shocks // round(share * sum(DESIGN.districts)) for share in SHARES}
    cases = [(share, seed) for share in SHARES for seed in range(surveys[share])]
    cells, keys = pd.concat(run_all(replicate, cases, "Surveys")), ["share", "shocked", "name"]
    for title, rows in {"All periods": cells, "The newest": cells[cells["newest"]]}.items():
        table = rows.groupby(keys)[["bias", "mse", "covered", "break_named"]].mean()
        by_survey = rows.groupby([*keys, "seed"])[["bias", "covered"]].mean()
        table = table.join(by_survey.groupby(keys).sem().add_suffix("_se"))
        print(title, table.round(3).to_string(), sep="\n", end="\n\n")


if __name__ == "__main__":
    typer.run(main)
