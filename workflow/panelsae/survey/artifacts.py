"""What the survey stages hand on. Rates are in percent; only sampled cells have rows."""

import pandera.pandas as pa

from panelsae.pipeline.artifact import TableArtifact, count, finite, number, text

_POSITIVE, _NOT_NEGATIVE = pa.Check.gt(0), pa.Check.ge(0)

# A household's stay in the sample, where panels come from first appearance; else there are no rows.
# `first`, `last` and the panel's `entry` are ordinals; `entry` is missing where it is undecided.
# `certain`: no other entry fits the household, however many interviews it may have missed.
PANELS = TableArtifact(
    "panels",
    pa.DataFrameSchema(
        {
            "household": pa.Column("int64"),
            "first": pa.Column("int64"),
            "last": pa.Column("int64"),
            "panel": text(),
            "entry": number(nullable=True),
            "certain": pa.Column(bool),
        }
    ),
    private=True,
    may_be_empty=True,
)

UNITS = TableArtifact(
    "units",
    pa.DataFrameSchema(
        {
            "area": text(),
            "period": text(),
            "panel": text(),
            "wave": pa.Column("Int64", nullable=True),
            "y": number(),
            "n": count(),
            "events": count(required=False),
            "weight": number(_POSITIVE),
            "size": number(_POSITIVE),
            r"^x_.+": pa.Column("float64", finite, regex=True, required=False),
        }
    ),
    # A unit can be one household or person.
    private=True,
)


def _direct(level: str) -> TableArtifact:
    """`size` is Kish's. A table of direct estimates may lack n, size and the denominator.

    `variance` is missing where the sample cannot estimate it, as within one PSU. It is zero only
    where all of an area's respondents gave the same answer, or a user's table says so.
    `total` counts persons for a rate.
    """
    columns = {
        level: text(),
        "period": text(),
        "n": pa.Column("Int64", _NOT_NEGATIVE, nullable=True),
        "size": number(_POSITIVE, nullable=True),
        "denominator": number(_POSITIVE, nullable=True),
        "direct": number(),
        "variance": number(_NOT_NEGATIVE, nullable=True),
        "total": number(nullable=True),
        "total_variance": number(_NOT_NEGATIVE, nullable=True),
    }
    schema = pa.DataFrameSchema(columns, unique=[level, "period"])
    return TableArtifact(f"direct estimates by {level}", schema, may_be_empty=level == "province")


def _covariance(level: str) -> TableArtifact:
    """Each pair of periods once, the earlier first, without the variances. An absent pair is 0."""
    keys = [level, "period", "other_period"]
    schema = pa.DataFrameSchema(
        {**{key: text() for key in keys}, "covariance": number()}, unique=keys
    )
    return TableArtifact(f"sampling covariance by {level}", schema, may_be_empty=True)


DIRECT, DIRECT_PROVINCES = _direct("area"), _direct("province")
COVARIANCE, COVARIANCE_PROVINCES = _covariance("area"), _covariance("province")
