"""Small and awkward simulated surveys: each must give figures, or a clear refusal of its input."""

from collections import Counter

import numpy as np
import pandas as pd
import typer

from panelsae.errors import InputError
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.labour_force import SimulatedSurvey
from studies.in_memory import unemployment
from studies.replicates import run_all

FAILED = "FAILED"


def awkward_survey(seed: int) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Its records and areas."""
    rng = np.random.default_rng(seed)
    fewest = int(rng.choice([1, 2, 4, 8]))
    design = SurveyDesign(
        districts=tuple(int(count) for count in rng.integers(2, 8, rng.integers(1, 3))),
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
    is_serial, has_holes, records = rng.random() < 0.25, rng.random() < 0.3, {}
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


def outcome(seed: int) -> str:
    try:
        data = unemployment(*awkward_survey(seed), "4")
        fit = data.fit({})
        figures = data.benchmarked(fit).estimates
    except InputError as error:
        problem = error.problems[0]
        verdict = FAILED if problem.place.endswith("model") else "refused"
        return f"{verdict}: {problem.cause.partition(':')[0]}"
    except Exception as error:
        return f"{FAILED}: seed {seed}, {error!r}"
    if not (figures["estimate"].between(0, 100) & figures["se"].between(1e-9, 100)).all():
        return f"{FAILED}: seed {seed}, a figure or its error is out of range"
    return f"figures from {fit.record.model}" + ", by fallback" * bool(fit.record.fallback_from)


def main(surveys: int = 1000) -> None:
    for found, count in Counter(run_all(outcome, range(surveys), "Surveys")).most_common():
        print(f"{count:5} {found}")


if __name__ == "__main__":
    typer.run(main)
