"""The tables about areas that later stages read."""

import pandera.pandas as pa

from panelsae.pipeline.artifact import TableArtifact, number, text

BOUNDARIES = TableArtifact(
    "boundaries",
    # geometry is WKB, in longitude and latitude (WGS 84).
    pa.DataFrameSchema({"area": text(), "geometry": pa.Column(object)}, unique=["area"]),
)

NEIGHBOURS = TableArtifact(
    "neighbours",
    pa.DataFrameSchema(
        {"area": text(), "neighbour": text(), "weight": number(pa.Check.gt(0))},
        unique=["area", "neighbour"],
    ),
    may_be_empty=True,
)
