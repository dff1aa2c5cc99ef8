"""Do the intervals of counts, years and regions hold? On simulated surveys with known truth."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import typer

from panelsae.artifacts.benchmarking import Benchmarked
from panelsae.artifacts.quality import Rules
from panelsae.config.quality import QualitySettings
from panelsae.quality.breaks import with_breaks
from panelsae.quality.derived import Deriver
from panelsae.quality.rounding import Tables, rounded_tables, rounding_of
from panelsae.quality.years_and_regions import with_years_and_regions
from panelsae.regions import CODES, NAMES
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.known_truth import DESIGN
from studies.replicates import run_all

SETTINGS: dict[str, dict[str, object]] = {
    "default": {},
    "level: total": {"level": "total"},
    "span: year": {"span": "year"},
    "smooth_denominators": {"smooth_denominators": True},
}
ZONES = 8
# Each level's tables of periods and of years, with the column of its codes.
LEVELS = {
    "area": ("estimates", "annual", "area"),
    "zone": ("regions", "region_annual", "code"),
    "province": ("provinces", "province_annual", "province"),
}


def replicate(blocks: tuple[int, int], seed: int) -> pd.DataFrame:
    survey = SimulatedSurvey(replace(DESIGN, blocks=blocks), seed)
    # Every zone has districts in every province.
    zones = pd.Series(np.arange(len(survey.areas)) % ZONES).astype("str")
    areas = survey.areas.assign(**{CODES + "zone": zones, NAMES + "zone": zones})
    data = unemployment(survey.records, survey.areas, "4")
    fit, data = data.fit({}), replace(data, task=replace(data.task, areas=areas))
    truth = survey.truth.merge(areas.assign(code=zones)[["area", "province", "code"]])
    truth = truth.assign(
        count=truth["rate"] * truth["denominator"] / 100, year=truth["period"].str[:4]
    )
    return pd.concat(
        scores.assign(setting=name, seed=seed)
        for name, settings in SETTINGS.items()
        for scores in _scores(_published(data.benchmarked(fit, settings), areas), truth)
    )


def _published(figures: Benchmarked, areas: pd.DataFrame) -> Tables:
    period, rounding = DESIGN.periods[-1], rounding_of(figures)
    rules = Rules(**QualitySettings().model_dump(include=set(Rules.model_fields)))
    shown = with_breaks(rounded_tables(figures, period, rounding), [])
    deriver = Deriver(figures.record, rules, rounding, period)
    return with_years_and_regions(shown, figures.levels, areas, deriver)


def _scores(tables: Tables, truth: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for level, (periods, years, code) in LEVELS.items():
        true = truth.groupby([code, "year", "period"])[["count", "denominator"]].sum()
        by_span = {"period": true.droplevel("year"), "year": true.groupby([code, "year"]).mean()}
        for span, name in (("period", periods), ("year", years)):
            real = by_span[span]
            real["estimate"] = 100 * real["count"] / real["denominator"]
            real["change"] = real["estimate"].groupby(code).diff()
            rows = tables[name].set_index([code, span])
            for figure in ("estimate", "count", *["change"] * (span == "year")):
                prefix = "" if figure == "estimate" else f"{figure}_"
                found = rows[[figure, *(prefix + each for each in ("se", "lower", "upper"))]]
                found = found.astype(float).set_axis(["figure", "se", "lower", "upper"], axis=1)
                found = found.join(real[figure].rename("real")).dropna()
                yield pd.DataFrame(
                    {
                        "what": f"{level}, {span}, {figure}",
                        "newest": found.index.get_level_values(span) == rows.index.max()[1],
                        "covered": 100.0 * found["real"].between(found["lower"], found["upper"]),
                        "squared_z": ((found["figure"] - found["real"]) / found["se"]) ** 2,
                    }
                )


def summarise(scores: pd.DataFrame) -> pd.Series:
    return pd.Series(
        {
            "covered": scores["covered"].mean(),
            "its_se": scores.groupby("seed")["covered"].mean().sem(),
            "newest": scores.loc[scores["newest"], "covered"].mean(),
            "squared_z": scores["squared_z"].mean(),
        }
    )


def main(surveys: int = 100, blocks: tuple[int, int] = DESIGN.blocks) -> None:
    """`blocks` are the fewest and the most census blocks in a district."""
    scores = pd.concat(run_all(partial(replicate, blocks), range(surveys), "Surveys"))
    print(scores.groupby(["setting", "what"], sort=False).apply(summarise).round(2).to_string())


if __name__ == "__main__":
    typer.run(main)
