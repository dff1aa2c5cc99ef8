"""A simulated survey as files, with the column names and answer codes of Sakernas in 2014."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.island import as_geojson, invent_boundaries, with_centres
from panelsae.simulation.labour_force import SimulatedSurvey

_YES, _NO = 1, 2
_ABSENT_FROM_JOB = 0.03
_PREPARING_BUSINESS = 0.07
_SEEKING_ANOTHER_JOB = 0.04


def survey_files(design: SurveyDesign, seed: int) -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes."""
    survey = SimulatedSurvey(design, seed)
    rng = np.random.default_rng(seed)
    shapes = invent_boundaries(design.districts, rng)
    yield "areas.csv", as_csv(with_centres(survey.areas, shapes))
    yield "areas.geojson", as_geojson(survey.areas, shapes)
    yield "auxiliary.csv", as_csv(survey.auxiliary)
    yield "truth.csv", as_csv(survey.truth.round({"rate": 4, "denominator": 0}))
    for period, persons in survey.interviews():
        yield f"sakernas_{period}.csv", as_csv(_questionnaires(persons, survey.areas, rng))


def as_csv(table: pd.DataFrame) -> bytes:
    """Through Arrow, which is ten times as fast as pandas. No value may hold a comma."""
    stream = io.BytesIO()
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    pyarrow.csv.write_csv(pa.Table.from_pandas(table, preserve_index=False), stream, options)
    return ",".join(table.columns).encode() + b"\n" + stream.getvalue()


def _questionnaires(
    persons: pd.DataFrame, areas: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    province = areas["province"].astype(int).to_numpy()[persons["district"]]
    code = areas["area"].astype(int).to_numpy()[persons["district"]]
    unemployed = persons["unemployed"].to_numpy()
    employed = persons["labour_force"].to_numpy() & ~unemployed
    first, second = rng.random((2, len(persons)))
    absent = employed & (first < _ABSENT_FROM_JOB)
    preparing = unemployed & (first < _PREPARING_BUSINESS)
    seeking = (unemployed & ~preparing) | (employed & (second < _SEEKING_ANOTHER_JOB))
    return pd.DataFrame(
        {
            "kode_prov": province,
            "kode_kab": code - province * 100,
            "nks": persons["block"],
            "paket": persons["package"],
            "no_ruta": persons["household"],
            "no_art": persons["member"],
            "jk": persons["female"] + 1,
            "umur": persons["age"],
            "b5_r2a1": np.where(employed & ~absent, _YES, _NO),
            "b5_r3": np.where(absent, _YES, _NO),
            "b5_r4": np.where(seeking, _YES, _NO),
            "b5_r5": np.where(preparing, _YES, _NO),
            "weight": persons["weight"].round(2),
        }
    )
