"""What benchmarking hands on: every area, province and period, unrounded and unsuppressed."""

import pandera.pandas as pa

from panelsae.pipeline.artifact import TableArtifact, count, number, text

_NOT_NEGATIVE = pa.Check.ge(0)


def _whole() -> pa.Column:
    return pa.Column("Int64", _NOT_NEGATIVE, nullable=True)


def _with_interval(name: str, *, nullable: bool) -> dict[str, pa.Column]:
    return {
        name: number(nullable=nullable),
        "se": number(_NOT_NEGATIVE, nullable=nullable),
        "lower": number(nullable=nullable),
        "upper": number(nullable=nullable),
    }


# estimate = model + adjustment. `benchmarked` areas are those inside their province's constraint.
ESTIMATES = TableArtifact(
    "benchmarked estimates",
    pa.DataFrameSchema(
        {
            "area": text(),
            "province": text(),
            "period": text(),
            "sampled": pa.Column(bool),
            "benchmarked": pa.Column(bool),
            "n": _whole(),
            "size": number(nullable=True),
            "denominator": number(pa.Check.gt(0), nullable=True),
            "direct": number(nullable=True),
            "direct_se": number(_NOT_NEGATIVE, nullable=True),
            "model": number(),
            "model_se": number(_NOT_NEGATIVE),
            "adjustment": number(),
            **_with_interval("estimate", nullable=False),
            "count": _whole(),
        },
        unique=["area", "period"],
    ),
)

# `model` is the weighted mean of the areas before benchmarking.
PROVINCES = TableArtifact(
    "provincial figures",
    pa.DataFrameSchema(
        {
            "province": text(),
            "period": text(),
            "source": pa.Column(str, pa.Check.isin(["survey", "official", "model", "none"])),
            "n": _whole(),
            "denominator": number(pa.Check.gt(0), nullable=True),
            "model": number(nullable=True),
            "model_se": number(_NOT_NEGATIVE, nullable=True),
            **_with_interval("estimate", nullable=True),
            "count": _whole(),
        },
        unique=["province", "period"],
    ),
)

TOTALS = TableArtifact(
    "all-provinces figures",
    pa.DataFrameSchema(
        {
            "period": text(),
            "denominator": number(pa.Check.gt(0), nullable=True),
            **_with_interval("estimate", nullable=True),
            "count": _whole(),
        },
        unique=["period"],
    ),
)


def _changes(name: str, keys: list[str], **more: pa.Column) -> TableArtifact:
    """The figure of `period` less that of `base_period`, which lies `lag` periods before it."""
    columns = {
        **{key: text() for key in (*keys, "period", "base_period")},
        "lag": count(),
        **_with_interval("change", nullable=True),
        **more,
    }
    schema = pa.DataFrameSchema(columns, unique=[*keys, "period", "lag"])
    return TableArtifact(name, schema, may_be_empty=True)


CHANGES = _changes("changes", ["area"], model_change=number(), model_se=number(_NOT_NEGATIVE))
PROVINCE_CHANGES = _changes("provincial changes", ["province"])
TOTAL_CHANGES = _changes("all-provinces changes", [])
