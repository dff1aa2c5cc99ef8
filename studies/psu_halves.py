"""Whether published errors are honest on a clustered survey, by random halves of its PSUs.

With direct estimates dA and dB from the two halves, (dA - dB)^2 / 2 estimates a half's direct
variance, and (estimate from A - dB)^2 less that estimates the real MSE. `simulated` shows that the
test recovers a known truth. `qlfs` runs it on South Africa's Quarterly Labour Force Survey (source:
Statistics South Africa), with the variables of examples/qlfs.
"""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import typer

from panelsae.cells import CELL
from panelsae.periods import period_range
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all

QLFS = Path(__file__).resolve().parents[2] / "shared/data/qlfs"
WINDOWS = (("2009Q1", "2011Q1"), ("2012Q4", "2014Q4"))
# Clustered about as strongly as the QLFS, with many areas on few PSUs.
DESIGN = SurveyDesign(
    (20,) * 5, (3, 16), quarters=9, mean_rate=25, logit_spread=0.45, block_share=0.2, shock=0
)
FEW_PSUS = 6
MODELS: dict[str, dict[str, object]] = {
    "default": {},
    "without by_size": {"by_size": False},
    "without clusters or averaging": {"clusters": False, "averaged": False},
}
Records = Mapping[str, pd.DataFrame]
app = typer.Typer()


def deal(areas: pd.DataFrame, records: Records, seed: int) -> pd.DataFrame:
    """One row for each model, half and cell that both halves sample."""
    psus = np.unique(np.concatenate([persons["psu"] for persons in records.values()]))
    first = psus[np.random.default_rng(seed).random(len(psus)) < 0.5]
    halves = [
        unemployment(
            {period: each[each["psu"].isin(first) == side] for period, each in records.items()},
            areas,
            "4",
        )
        for side in (True, False)
    ]
    # By both halves: a class that went by one half's PSUs would bias the test.
    counts = pd.concat(half.task.clusters for half in halves).groupby(CELL)["psu"].nunique()
    scored = []
    for own, other in (halves, halves[::-1]):
        check = other.direct.areas.set_index(CELL)["direct"].rename("other")
        for name, model in MODELS.items():
            cells = own.published(model).estimates.join(check, on=CELL).join(counts, on=CELL)
            scored.append(cells.dropna(subset=["direct", "other"]).assign(name=name))
    cells = pd.concat(scored, ignore_index=True)
    variance = (cells["direct"] - cells["other"]) ** 2 / 2
    return cells[["name", *CELL, "estimate"]].assign(
        seed=seed,
        few=cells["psu"] <= FEW_PSUS,
        newest=cells["period"] == max(records),
        variance=variance,
        real=(cells["estimate"] - cells["other"]) ** 2 - variance,
        claimed=cells["se"] ** 2,
    )


def summarise(cells: pd.DataFrame) -> pd.DataFrame:
    """`its_se` is that of `claimed`, from area to area: all deals share one sample's chances."""
    subsets = {
        "all": cells,
        "few PSUs": cells[cells["few"]],
        "many PSUs": cells[~cells["few"]],
        "newest period": cells[cells["newest"]],
    }
    rows = {}
    for label, subset in subsets.items():
        for name, own in subset.groupby("name", sort=False):
            areas = own.groupby("area")[["claimed", "real"]].sum()
            claimed = own["claimed"].mean() / own["real"].mean()
            rows[name, label] = {
                "mse_of_direct": own["real"].mean() / own["variance"].mean(),
                "claimed": claimed,
                "its_se": (areas["claimed"] - claimed * areas["real"]).sem() / areas["real"].mean(),
            }
            if "true" in own:
                rows[name, label]["test_over_true"] = own["real"].mean() / own["true"].mean()
                rows[name, label]["claimed_over_true"] = own["claimed"].mean() / own["true"].mean()
    return pd.DataFrame(rows).T.sort_index(level=0, sort_remaining=False).round(3)


def simulated_deal(seed: int) -> pd.DataFrame:
    survey = SimulatedSurvey(DESIGN, seed)
    cells = deal(survey.areas, survey.records, seed).merge(survey.truth, on=CELL)
    area = f"{seed}/" + cells["area"]
    return cells.assign(area=area, true=(cells["estimate"] - cells["rate"]) ** 2)


def read_qlfs(period: str) -> pd.DataFrame:
    raw = pd.read_csv(QLFS / f"microdata/qlfs_{period}.csv.gz")
    return pd.DataFrame(
        {
            "area": (raw["UQNO"] // 10**15).astype("str"),
            "weight": raw["Weight"].astype(float),
            "stratum": raw["Stratum"],
            "psu": raw["UQNO"] // 10**10,
            "household": raw["UQNO"],
            "unemployed": (raw["Status"] == 2).astype(float),
            "labour_force": raw["Status"].isin([1, 2]).astype(float),
        }
    )


@app.command()
def simulated(surveys: int = 12) -> None:
    print(summarise(pd.concat(run_all(simulated_deal, range(surveys), "Surveys"))).to_string())


@app.command()
def qlfs(deals: int = 8) -> None:
    areas, windows = pd.read_csv(QLFS / "areas.csv", dtype="str"), []
    for number, (first, last) in enumerate(WINDOWS):
        records = {period: read_qlfs(period) for period in period_range(first, last)}
        seeds, title = range(number * deals, (number + 1) * deals), f"{first} to {last}"
        windows.append(pd.concat(run_all(partial(deal, areas, records), seeds, title)))
        print(title, summarise(windows[-1]).to_string(), sep="\n", end="\n\n", flush=True)
    print("Both windows", summarise(pd.concat(windows)).to_string(), sep="\n")


if __name__ == "__main__":
    app()
