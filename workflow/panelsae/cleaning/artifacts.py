"""One period's person records, once cleaned."""

import pandera.pandas as pa

from panelsae.pipeline.artifact import TableArtifact, number, text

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
