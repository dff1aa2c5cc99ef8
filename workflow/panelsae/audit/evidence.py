"""trace.json: what a release carries so that each of its figures can be explained from it alone.

It is published, so it holds nothing that the tables withhold, and no figure below the cell.
"""

from pydantic import BaseModel

from panelsae.audit.formats import Versioned
from panelsae.config.survey import Kind

EVIDENCE = "trace.json"


class Unit(BaseModel):
    """`weight` is the sum of its respondents' weights, and `size` their effective number."""

    panel: str
    wave: int | None
    n: int
    weight: float
    size: float
    value: float


class Cell(BaseModel):
    """One area in one period. `parts` add up to the published figure, and are empty without one.

    `units` is empty, but in releases of early versions: a unit's total less that in the next
    release can be one household's value. `kept` and `dropped` count the area's records in cleaning.
    """

    area: str
    period: str
    parts: dict[str, float]
    unit_count: int = 0
    units: list[Unit] = []
    kept: int = 0
    dropped: dict[str, int] = {}


class Persons(BaseModel):
    """A period's records: `read`, less `dropped` in cleaning, less `left_out` of the indicator."""

    read: int
    dropped: dict[str, int]
    kept: int
    left_out: dict[str, int]
    used: int


class Surprise(BaseModel):
    """A likely break from about `period` on; with no probability, a sample far from the model."""

    period: str
    direction: str
    probability: float | None = None


class MethodSummary(BaseModel):
    """`unit` is None for an indicator from a table of direct estimates."""

    model: str
    method: str
    mse_method: str
    covariates: list[str]
    benchmark: str
    benchmark_target: str
    benchmark_level: str = "province"
    benchmark_span: str = "period"
    unit: str | None
    clusters: bool = False
    averaged: bool = False
    breaks: bool = False
    by_size: bool = False
    fallback_from: str | None = None
    of: str | None = None
    within: str | None = None


class IndicatorEvidence(MethodSummary):
    """`persons` is empty for an indicator from a table of direct estimates."""

    kind: Kind
    persons: dict[str, Persons]
    cells: list[Cell]
    surprises: dict[str, list[Surprise]] = {}


class Evidence(Versioned):
    format: int = 1
    minimum_respondents: int
    indicators: dict[str, IndicatorEvidence]
