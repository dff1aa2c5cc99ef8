"""How often intervals hold the simulated truth: of groups, gaps, remainders, counts and years."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import typer

from panelsae.arrays import Floats
from panelsae.artifacts.groups import GroupResults
from panelsae.artifacts.quality import Rules
from panelsae.benchmarking.groups.tables import remainder_groups
from panelsae.benchmarking.remainders import benchmarked_remainder
from panelsae.config.quality import QualitySettings
from panelsae.config.survey import Measure
from panelsae.quality.annual import annual_tables
from panelsae.quality.derived import Deriver
from panelsae.quality.rounding import Rounding
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import UNEMPLOYMENT
from studies.labour_market import Rate, published_rate, with_groups
from studies.replicates import run_all

DESIGN = SurveyDesign(
    districts=(16,) * 3, blocks=(8, 20), quarters=8, shock_quarter=6, group_spread=0.15
)
# The simulated ages under 25, and the others.
AGES = np.array([[1, 0], [0, 1], [0, 1]])
RULES = Rules(**QualitySettings().model_dump(include=set(Rules.model_fields)))


def _by_group(persons: Floats) -> Floats:
    """(areas, periods, the four groups)."""
    by_area: Floats = (persons @ AGES).swapaxes(0, 1)
    return by_area.reshape(len(by_area), -1, 4)


def replicate(seed: int) -> pd.DataFrame:
    survey = SimulatedSurvey(DESIGN, seed)
    records, areas = with_groups(survey.records, 25), survey.areas
    outer = published_rate(records, areas, Measure(variable="labour_force"), "4")
    inner = published_rate(records, areas, UNEMPLOYMENT, "4", outer)
    whole = benchmarked_remainder(inner.whole, outer.whole)
    left = remainder_groups(
        (inner.groups, inner.finest), (outer.groups, outer.finest), whole.record
    )
    persons = survey.persons[..., None, None] * survey.groups.shares
    active = persons * survey.groups.participation
    jobless = active * survey.groups.unemployment
    rates = {
        "participation": (outer, active, persons),
        "unemployment": (inner, jobless, active),
        "employment": (Rate(whole, *left), active - jobless, persons),
    }
    scores = [
        (name, what, *score)
        for name, (rate, counted, among) in rates.items()
        for what, *score in _scores(rate, _by_group(counted), _by_group(among), areas)
    ]
    table = pd.DataFrame(scores, columns=["indicator", "of", "covered", "error", "direct_error"])
    return table.groupby(["indicator", "of"], sort=False).mean()


def _scores(rate: Rate, count: Any, size: Any, areas: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """`count` and `size` are the truth, by area, period and finest group."""
    groups, crossing = rate.groups, rate.groups.record.crossing
    yield "area", *_score(rate.whole.estimates, 100 * count.sum(2) / size.sum(2))
    yield "area's count", *_score(rate.whole.estimates, count.sum(2), "count", "count_")
    provinces, truths = pd.get_dummies(areas["province"]).to_numpy(float).T, {}
    for margin in crossing.margins:
        tables, kind = groups.of(margin), "crossing" if len(margin.cells) == 1 else "margin"
        top, bottom = (each[..., list(margin.cells)].sum(2) for each in (count, size))
        truths[margin] = truth = 100 * top / bottom
        yield kind, *_score(tables["estimates"], truth)
        yield "group's count", *_score(tables["estimates"], top, "count", "count_")
        changes = tables["changes"].query("lag == 4")
        yield "group's change on the year", *_score(changes, truth[:, 4:] - truth[:, :-4], "change")
        years = [each.reshape(len(top), -1, 4).sum(2) for each in (top, bottom)]
        yield "group's year", *_score(_annual(rate, groups, margin), 100 * years[0] / years[1])
        yield (
            "province's group",
            *_score(tables["provinces"], 100 * (provinces @ top) / (provinces @ bottom)),
        )
    for gap in crossing.gaps:
        rows = groups.tables["gaps"]
        rows = rows[(rows["level"] == "area") & (rows["group"] == gap.group.group)]
        yield "gap", *_score(rows, truths[gap.group] - truths[gap.base], "change")


def _annual(rate: Rate, groups: GroupResults, margin: Any) -> pd.DataFrame:
    shown = {"estimates": groups.of(margin)["estimates"].assign(vintage="", series_break=False)}
    deriver = Deriver(rate.whole.record, RULES, Rounding(7), "")
    return annual_tables({"area": groups.margins[margin]["area"]}, shown, deriver)["annual"]


def _score(
    rows: pd.DataFrame, truth: Any, column: str = "estimate", prefix: str = ""
) -> tuple[float, ...]:
    """Coverage in percent; and the mean squared errors of the figure and of the direct estimate."""
    truth = truth.ravel()
    covered = (rows[f"{prefix}lower"] <= truth) & (truth <= rows[f"{prefix}upper"])
    if column != "estimate" or "direct" not in rows:
        return 100 * covered.mean(), np.nan, np.nan
    return 100 * covered.mean(), *(
        ((rows[name] - truth) ** 2).mean() for name in (column, "direct")
    )


def main(surveys: int = 10, first_seed: int = 0) -> None:
    seeds = range(first_seed, first_seed + surveys)
    scores = pd.concat(run_all(replicate, seeds, "Surveys")).groupby(
        ["indicator", "of"], sort=False
    )
    means = scores.mean()
    summary = {
        "covered": means["covered"],
        "its_se": scores["covered"].sem(),
        "of_direct": means["error"] / means["direct_error"],
    }
    print(pd.DataFrame(summary).round(2).to_string())


if __name__ == "__main__":
    typer.run(main)
