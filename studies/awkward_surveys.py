"""Small and awkward simulated surveys: each must give figures, or a clear refusal of its input.

To save time, several surveys of one design are drawn as the provinces of one, and share the survey
stage. Each is then fitted and benchmarked alone. `--together 1` shares nothing.
"""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import typer

from panelsae.errors import InputError
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from panelsae.totals import WHOLE
from studies.in_memory import Unemployment, unemployment
from studies.replicates import run_all

FAILED = "FAILED"
_FAR = 25  # percentage points


def awkward_surveys(seed: int, count: int) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Their records and areas. Each province is one survey."""
    rng = np.random.default_rng(seed)
    fewest = int(rng.choice([1, 2, 4, 8]))
    design = SurveyDesign(
        districts=tuple(int(areas) for areas in rng.integers(3, 13, count)),
        blocks=(fewest, fewest * int(rng.integers(1, 4))),
        households_per_block=int(rng.choice([1, 3, 10])),
        quarters=int(rng.integers(1, 7)),
        mean_rate=float(rng.choice([0.5, 2, 8, 40, 90])),
        logit_spread=float(rng.choice([0, 0.3, 1])),
        change_spread=float(rng.choice([0, 0.12, 0.6])),
        persistence=float(rng.choice([0.5, 0.8, 1])),
        block_share=float(rng.choice([0, 0.02, 0.3])),
        weight_spread=float(rng.choice([0, 0.3, 1.5])),
        nonresponse=float(rng.choice([0, 0.03, 0.4])),
    )
    survey = SimulatedSurvey(design, seed)
    absent = [name for name in ("psu", "wave", "rotation_group") if rng.random() < 0.5]
    is_serial, has_holes = rng.random() < 0.25, rng.random() < 0.3
    records: dict[str, pd.DataFrame] = {}
    for period, persons in survey.records.items():
        if records and rng.random() < 0.05:
            continue
        unsampled = survey.areas["area"][has_holes & (rng.random(len(survey.areas)) < 0.2)]
        kept = persons[~persons["area"].isin(unsampled)].drop(columns=absent)
        if is_serial:
            kept["household"] = pd.factorize(kept["household"])[0]
        if len(kept):
            records[period] = kept.reset_index(drop=True)
    return records, survey.areas


def alone(data: Unemployment, province: str) -> Unemployment:
    """One province as a survey of its own, whose total it is."""
    task = data.task.in_province(province)
    provinces, pairs = (
        table[table["province"] == province]
        for table in (data.direct.provinces, data.direct.province_covariance)
    )
    direct = replace(
        data.direct,
        areas=task.direct,
        provinces=provinces,
        province_covariance=pairs,
        total=provinces.drop(columns="province").assign(whole=WHOLE),
        total_covariance=pairs.drop(columns="province").assign(whole=WHOLE),
    )
    return Unemployment(task, direct)


def outcomes(count: int, seed: int) -> list[str]:
    records, areas = awkward_surveys(seed, count)
    try:
        data = unemployment(records, areas, "4")
    except Exception as error:
        return [_verdict(error, f"seed {seed}")] * count
    provinces = areas["province"].unique()
    return [_outcome(alone(data, each), f"seed {seed}, province {each}") for each in provinces]


def _outcome(data: Unemployment, name: str) -> str:
    try:
        fit = data.fit({})
        figures = data.benchmarked(fit).estimates
    except Exception as error:
        return _verdict(error, name)
    if not (figures["estimate"].between(0, 100) & figures["se"].round(9).between(1e-9, 100)).all():
        return f"{FAILED}: {name}, a figure or its error is out of range"
    sampled = figures.dropna(subset="direct")
    if abs(np.average(sampled["model"] - sampled["direct"], weights=sampled["n"])) > _FAR:
        return f"{FAILED}: {name}, the model is far from the whole sample"
    if any(note.startswith("There are too few cases") for note in fit.record.fits[0].notes):
        return f"figures from {fit.record.model}, not averaged"
    return f"figures from {fit.record.model}" + ", by fallback" * bool(fit.record.fallback_from)


def _verdict(error: Exception, name: str) -> str:
    if isinstance(error, InputError) and not error.problems[0].place.endswith("model"):
        return f"refused: {error.problems[0].cause.partition(':')[0]}"
    return f"{FAILED}: {name}, {error!r}"


def main(surveys: int = 1000, together: int = 8) -> None:
    batches = run_all(partial(outcomes, together), range(surveys // together), "Designs")
    for found, count in Counter(each for batch in batches for each in batch).most_common():
        print(f"{count:5} {found}")


if __name__ == "__main__":
    typer.run(main)
