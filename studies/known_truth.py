"""Accuracy and coverage of published levels and changes, on simulated surveys with known truth."""

from collections.abc import Mapping

import pandas as pd
import typer

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all

DESIGN = SurveyDesign(districts=(26,) * 4, blocks=(8, 20))
COVARIATES = ("urban_share", "schooling_years")
# Each estimator's model, covariates and benchmarking.
ESTIMATORS: Mapping[str, tuple[dict[str, object], tuple[str, ...], str]] = {
    "default": ({}, (), "ratio"),
    "default, with covariates": ({}, COVARIATES, "ratio"),
    "default, not benchmarked": ({}, (), "none"),
    "default, without averaging or breaks": ({"averaged": False}, (), "ratio"),
    "the same, without clusters": ({"averaged": False, "clusters": False}, (), "ratio"),
    "rao_yu": ({"name": "rao_yu"}, (), "ratio"),
    "unit_ar1, no period effects": ({"name": "unit_ar1", "period_effects": False}, (), "ratio"),
}


def replicate(seed: int) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    survey = SimulatedSurvey(DESIGN, seed)
    data = unemployment(survey.records, survey.areas, "4", survey.auxiliary)
    truth = survey.truth.set_index(["area", "period"])["rate"]
    default = data.fit({})
    figures = {
        name: data.benchmarked(data.fit(model, covariates) if model or covariates else default, how)
        for name, (model, covariates, how) in ESTIMATORS.items()
    }
    keys = ["estimator", None]
    levels = pd.concat({name: _levels(each, truth) for name, each in figures.items()}, names=keys)
    changes = pd.concat({name: _changes(each, truth) for name, each in figures.items()}, names=keys)
    named = {
        "breaks": len(default.record.breaks) / len(survey.areas),
        "contradictions": len(default.record.contradictions) / len(truth),
    }
    return levels.assign(seed=seed), changes, 100 * pd.Series(named)


def _levels(figures: Benchmarked, truth: pd.Series) -> pd.DataFrame:
    cells = figures.estimates.join(truth, on=["area", "period"])
    return pd.DataFrame(
        {
            "estimate": cells["estimate"],
            "newest": cells["period"] == DESIGN.periods[-1],
            "error": cells["estimate"] - cells["rate"],
            "squared": (cells["estimate"] - cells["rate"]) ** 2,
            "claimed": cells["se"] ** 2,
            "direct_squared": (cells["direct"] - cells["rate"]) ** 2,
            "covered": 100.0 * cells["rate"].between(cells["lower"], cells["upper"]),
        }
    )


def _changes(figures: Benchmarked, truth: pd.Series) -> pd.DataFrame:
    rows = figures.changes.join(truth.rename("now"), on=["area", "period"])
    rows = rows.join(truth.rename("before"), on=["area", "base_period"])
    real = rows["now"] - rows["before"]
    called = (rows["lower"] > 0) | (rows["upper"] < 0)
    right = rows["change"] * real > 0
    return pd.DataFrame(
        {
            "lag": rows["lag"],
            "mse": (rows["change"] - real) ** 2,
            "covered": 100.0 * real.between(rows["lower"], rows["upper"]),
            "called": 100.0 * called,
            "wrong_sign_of_called": (100.0 * ~right).where(called),
            "found_of_1_point": (100.0 * (called & right)).where(real.abs() >= 1),
            "found_of_2_points": (100.0 * (called & right)).where(real.abs() >= 2),
        }
    )


def summarise_levels(cells: pd.DataFrame) -> pd.Series:
    fifths = cells.groupby(pd.qcut(cells["estimate"], 5, labels=False))["covered"].mean()
    newest = cells[cells["newest"]]
    return pd.Series(
        {
            "bias": cells["error"].mean(),
            "mse": cells["squared"].mean(),
            "of_direct": cells["squared"].mean() / cells["direct_squared"].mean(),
            "claimed": cells["claimed"].mean() / cells["squared"].mean(),
            "covered": cells["covered"].mean(),
            "its_se": cells.groupby("seed")["covered"].mean().sem(),
            "newest_of_direct": newest["squared"].mean() / newest["direct_squared"].mean(),
            "newest_covered": newest["covered"].mean(),
            **{f"fifth_{number}": share for number, share in enumerate(fifths, 1)},
        }
    )


def main(surveys: int = 30) -> None:
    levels, changes, named = zip(*run_all(replicate, range(surveys), "Surveys"), strict=True)
    table: pd.DataFrame = pd.concat(levels)
    by_estimator = table.groupby("estimator", sort=False)
    print(by_estimator.apply(summarise_levels).round(3).to_string(), end="\n\n")
    print(pd.concat(changes).groupby(["estimator", "lag"], sort=False).mean().round(2).to_string())
    print("\nNamed in error by the default, in percent of areas and of cells")
    print(pd.DataFrame(named).mean().round(2).to_string())


if __name__ == "__main__":
    typer.run(main)
