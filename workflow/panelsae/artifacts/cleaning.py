"""One period's cleaned person records, and what cleaning did. No report identifies a person."""

from typing import Literal

import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.artifacts.schemas import TableArtifact, number, text

# Hashes of harmonised codes: the same in every period, unique nationally, and never a raw code.
KEYS = ("stratum", "psu", "household", "person", "unit", "rotation_group")

# Any other column is a configured variable: a float, 0 or 1 for a condition, NaN where unknown.
RECORDS = TableArtifact(
    "person records",
    pa.DataFrameSchema(
        {
            "area": text(),
            "weight": number(pa.Check.gt(0)),
            **{key: pa.Column("int64", required=False) for key in KEYS},
            "panel": text(required=False),
            "wave": pa.Column("int64", pa.Check.ge(1), required=False),
        }
    ),
    private=True,
)


# not_kept: the layout's `keep` is false; keep_unknown: it rests on a missing value;
# split_area: the record's district has split, and nothing says which part it lies in.
Reason = Literal["not_kept", "keep_unknown", "zero_weight", "split_area"]


class FileReport(BaseModel):
    """`rows` counts this period's records; `skipped_rows` the file's empty rows and notes.

    A text that `ends_abruptly` has no line end after its last record.
    """

    file: str
    format: str
    rows: int
    skipped_rows: int
    ends_abruptly: bool = False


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
]


class Departure(BaseModel):
    """A warning that one period is unlike those around it, with `message` in English.

    `found` and `expected` are a total or count; a percentage (missing_share, share); a median
    (level); or a ratio of percentiles (spread). For area_weight_total they are those of the first
    of `areas`, which departs most. The last four kinds have neither.
    """

    period: str
    kind: DepartureKind
    variable: str | None = None
    areas: list[str] = []
    found: float | None = None
    expected: float | None = None
    message: str
