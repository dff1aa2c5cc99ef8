"""One period's cleaned person records, and what cleaning did. No report identifies a person."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pyarrow import parquet
from pydantic import BaseModel

from panelsae.artifacts.schemas import TableArtifact, number, text

# Hashes of harmonised codes: the same in every period, unique nationally, and never a raw code.
KEYS = ("stratum", "psu", "household", "person", "unit", "rotation_group")

# True in a row that is no person, but a sampled cluster whose records were all left out. It has
# only the cluster's keys, and its area if that is known. Without such rows the column is absent.
EMPTIED = "emptied cluster"

# With a number, the name of a column of one replicate's weights over `weight`.
_REPLICATE = "replicate weight "

# Any other column is a configured variable: a float, 0 or 1 for a condition, NaN where unknown.
RECORDS = TableArtifact(
    "person records",
    pa.DataFrameSchema(
        {
            "area": text(nullable=True),
            "weight": number(),
            **{key: pa.Column("int64", required=False) for key in KEYS},
            "panel": text(nullable=True, required=False),
            "wave": pa.Column(checks=pa.Check.ge(1), nullable=True, required=False),
            "fpc": number(pa.Check.ge(0), nullable=True, required=False),
            EMPTIED: pa.Column(bool, required=False),
        },
        checks=pa.Check(lambda table: _are_whole(table), error="only emptied clusters have gaps"),
    ),
    private=True,
)


def persons_in(records: pd.DataFrame) -> pd.DataFrame:
    """The records without emptied clusters and replicates, which matter only to variances."""
    if replicates := _replicate_columns(records.columns.tolist()):
        records = records.drop(columns=replicates)
    if EMPTIED not in records:
        return records
    persons = records[~records[EMPTIED]].drop(columns=EMPTIED)
    return persons.astype({"wave": "int64"}) if "wave" in persons else persons


class ReplicateDesign(BaseModel):
    """How the replicates make a variance. It travels in the records' metadata."""

    scales: list[float]
    about_mean: bool


def with_replicates(
    records: pd.DataFrame, factors: np.ndarray, design: ReplicateDesign
) -> pd.DataFrame:
    """`factors` is replicates by records, and is not copied."""
    names = [f"{_REPLICATE}{number}" for number in range(1, len(factors) + 1)]
    added = pd.DataFrame(factors.T, records.index, names, copy=False)
    records = pd.concat([records, added], axis=1)
    records.attrs["replicates"] = design.model_dump_json()
    return records


def read_records(file: Path) -> pd.DataFrame:
    """Replicates come a column at a time: read together, they take three times their size."""
    with parquet.ParquetFile(file) as stored:
        columns = stored.schema_arrow.names
        names = _replicate_columns(columns)
        factors = np.empty((len(names), stored.metadata.num_rows))
        for row, name in zip(factors, names, strict=True):
            row[:] = stored.read([name], use_threads=False)[name].to_numpy()
        table = stored.read([name for name in columns if name not in names], use_threads=False)
    records = RECORDS.check(table.to_pandas(use_threads=False, split_blocks=True), str(file))
    if not names:
        return records
    design = pd.read_parquet(file, columns=["weight"]).attrs["replicates"]
    return with_replicates(records, factors, ReplicateDesign.model_validate_json(design))


def replicates_in(records: pd.DataFrame) -> tuple[list[np.ndarray], ReplicateDesign] | None:
    if not (names := _replicate_columns(records.columns.tolist())):
        return None
    design = ReplicateDesign.model_validate_json(records.attrs["replicates"])
    return [records[name].to_numpy() for name in names], design


def _replicate_columns(columns: Iterable[str]) -> list[str]:
    return [name for name in columns if re.fullmatch(rf"{_REPLICATE}\d+", name)]


def _are_whole(records: pd.DataFrame) -> bool:
    gaps = (records[name].isna() for name in ("area", "panel", "wave", "fpc") if name in records)
    is_person = ~np.asarray(records.get(EMPTIED, False))
    return not any((gap.to_numpy() & is_person).any() for gap in gaps)


# not_kept: the layout's `keep` is false; keep_unknown: it rests on a missing value;
# split_area: the record's district has split, and nothing says which part it lies in;
# unmatched: a joined file has no row for it.
Reason = Literal["not_kept", "keep_unknown", "zero_weight", "split_area", "unmatched"]


class JoinReport(BaseModel):
    """Of its `rows`, some have `repeated` keys, and some are `unused`. `unmatched` are persons."""

    files: list[str]
    rows: int
    unmatched: int
    repeated: int
    unused: int


class ReplicateReport(BaseModel):
    """`spread` is the median variance of a person's own weight, over its square.

    It is near 1 under every method, if the scale is right.
    """

    method: str
    count: int
    spread: float


class FileReport(BaseModel):
    """`rows` counts this period's records; `skipped_rows` the file's empty rows and notes.

    A text that `ends_abruptly` has no line end after its last record.
    """

    file: str
    format: str
    rows: int
    skipped_rows: int
    ends_abruptly: bool = False
    joins: list[JoinReport] = []


class AreaCount(BaseModel):
    kept: int
    left_out: dict[Reason, int]
    weight_total: float


class VariableSummary(BaseModel):
    """Unweighted and rounded. A figure that would rest on few persons is None.

    `low`, `median` and `high` are the 10th, 50th and 90th percentiles of the values above zero.
    """

    present: int
    missing: int
    is_condition: bool
    mean: float | None
    low: float | None
    median: float | None
    high: float | None


class CleaningReport(BaseModel):
    """`rows_read` is `kept` plus all of `left_out`.

    A record left out without a known area counts in `left_out`, and under none of `areas`.
    `recoded` counts the records whose area the concordance changed.
    `households_by_stratum` says that a household's key includes its stratum.
    `rounds` are the shorter rounds that the period pools, by the rule `pooled_weights`.
    `round_columns` gave the rounds, though the config does not name them.
    `round_totals` has each averaged weight's total in each round that it is averaged over.
    `outside_design` counts the records left out whose stratum or cluster could not be read.
    `fingerprint` is a hash of all the kept records, whatever file format they came in.
    """

    period: str
    files: list[FileReport]
    rows_read: int
    kept: int
    left_out: dict[Reason, int]
    recoded: int
    weight_total: float
    areas: dict[str, AreaCount]
    variables: dict[str, VariableSummary]
    households_by_stratum: bool
    fingerprint: str
    rounds: list[str] = []
    round_columns: list[str] = []
    round_totals: dict[str, dict[str, float]] = {}
    pooled_weights: Literal["average", "sum"] | None = None
    outside_design: int = 0
    replicates: ReplicateReport | None = None


DepartureKind = Literal[
    "weight_total",
    "sample_size",
    "area_weight_total",
    "missing_share",
    "share",
    "level",
    "spread",
    "household_keys",
    "small_weights",
    "abrupt_end",
    "never_true",
    "skipped_period",
    "pooled_rounds",
    "uneven_rounds",
    "missing_rounds",
    "unused_variable",
    "outside_design",
    "replicate_scale",
    "incomplete_join",
]


class Departure(BaseModel):
    """A warning on the input, as that one period is unlike the others. `message` is English.

    `found` and `expected` are a total or count; a percentage (missing_share, share); a median
    (level); or a ratio of percentiles (spread). For area_weight_total they are those of the first
    of `areas`, which departs most. The kinds from household_keys on have neither.
    """

    period: str
    kind: DepartureKind
    variable: str | None = None
    areas: list[str] = []
    found: float | None = None
    expected: float | None = None
    message: str
