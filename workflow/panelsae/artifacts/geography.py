"""Boundaries and neighbours, and what is recorded about them."""

from typing import Literal

import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.artifacts.schemas import TableArtifact, number, text
from panelsae.config.boundaries import NeighbourMethod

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


class NeighbourReport(BaseModel):
    """The neighbour graph in figures. Method `none` means that there was nothing to find it from.

    pairs: pairs of areas that are neighbours in one direction or both.
    one_way_pairs: those of them that hold in one direction only.
    islands: the areas in no pair. joined_islands: islands that were joined to the nearest area.
    groups: the sets of two or more areas that no pair links to the rest, the largest first.
    """

    method: NeighbourMethod | Literal["none"]
    areas: int
    pairs: int
    one_way_pairs: int
    islands: list[str]
    joined_islands: list[str]
    groups: list[list[str]]
    notes: list[str]


class MoranTest(BaseModel):
    """Moran's I on row-standardised weights. P-values are one-sided, for positive autocorrelation.

    areas: how many had a value and a neighbour with a value.
    """

    areas: int
    statistic: float
    expectation: float
    variance_normal: float
    variance_randomisation: float
    p_normal: float
    p_randomisation: float
    p_permutation: float
    permutations: int
