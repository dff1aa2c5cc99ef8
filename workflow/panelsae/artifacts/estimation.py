"""What the fit stage hands on: every area and period on the published scale, and its record."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pydantic import BaseModel

from panelsae.artifacts.schemas import TableArtifact, count, number, text
from panelsae.cells import CELL, Grid
from panelsae.prediction import Prediction

# The `model` of a rate that has none, but is worked out from others.
REMAINDER = "remainder"
# These add up to `model`. `regression` holds the period effects.
MODEL_PARTS = ["regression", "area_effect", "time_effect", "other"]

PREDICTIONS = TableArtifact(
    "predictions",
    pa.DataFrameSchema(
        {
            "area": text(),
            "period": text(),
            "sampled": pa.Column(bool),
            "model": number(),
            "mse": number(pa.Check.ge(0)),
            **{part: number() for part in MODEL_PARTS},
            # As in a Prediction.
            "fit": count(),
            r"^shared_\d+$": pa.Column("float64", regex=True, required=False),
        },
        unique=CELL,
    ),
)

# An area's pairs of periods, each once, the earlier first, without the MSEs. An absent pair is 0.
ERROR_COVARIANCE = TableArtifact(
    "prediction-error covariance",
    pa.DataFrameSchema(
        {"area": text(), "period": text(), "other_period": text(), "covariance": number()}
    ),
    may_be_empty=True,
)


def _of_several(artifact: TableArtifact) -> TableArtifact:
    """The rows of all the indicators that share a fit of incomes."""
    schema = pa.DataFrameSchema({"indicator": text(), **artifact.schema.columns})
    return replace(artifact, name=f"shared {artifact.name}", schema=schema)


SHARED_PREDICTIONS, SHARED_COVARIANCE = map(_of_several, (PREDICTIONS, ERROR_COVARIANCE))

RESIDUALS = TableArtifact(
    "residuals",
    pa.DataFrameSchema(
        {"area": text(), "period": text(), "fitted": number(), "standardised": number()}
    ),
    # A residual can be that of one household or person.
    private=True,
)


class SelectionStep(BaseModel):
    """What one stage did with one covariate.

    stage        value                       criterion
    correlation  Pearson's r                 -
    inflation    variance inflation factor   -
    elimination  the coefficient's |z|       AIC or BIC of the model without it
    """

    stage: Literal["correlation", "inflation", "elimination"]
    covariate: str
    dropped: bool
    value: float | None
    p_value: float | None = None
    criterion: float | None = None


class SelectionRecord(BaseModel):
    """`chosen` is what the procedure found; `used` is what was fitted, which a pin decides.

    Both hold the `forced` covariates. Where `approximate`, the model has no likelihood to compare:
    criteria then come from Wald statistics, and count from 0 at the start.
    """

    criterion: Literal["aic", "bic", "p_value"]
    approximate: bool
    candidates: list[str]
    forced: list[str]
    starting_criterion: float
    steps: list[SelectionStep]
    chosen: list[str]
    pinned: bool
    used: list[str]


class Coefficient(BaseModel):
    term: str
    estimate: float
    se: float


class Optimiser(BaseModel):
    algorithm: str
    starts: int
    iterations: int
    gradient_norm: float
    at_bound: list[str]


class GroupFit(BaseModel):
    """One call of the model: on all areas, or on one province's or one period's."""

    province: str | None
    period: str | None
    formula: str
    coefficients: list[Coefficient]
    parameters: dict[str, float]
    loglik: float
    ml_loglik: float
    likelihood_of: str
    observations: int
    free_parameters: int
    optimiser: Optimiser
    notes: list[str]


class Break(BaseModel):
    """An area has more likely than not had a break. `period` is the likeliest first one after it.

    `direction` is beside the movement that all areas share.
    """

    area: str
    period: str
    probability: float
    direction: Literal["rise", "fall"]


class Contradiction(BaseModel):
    """A direct estimate over three standard errors from the model's.

    It has no size, from which a withheld estimate could be worked out.
    """

    area: str
    period: str
    direction: Literal["above", "below"]


class FitRecord(BaseModel):
    """`options` are the model's own, defaults included; `scale` is among them where it has one.

    clusters: the sampling errors come from each area's PSUs.
    fallback_from: the default that could not be fitted, in some province at least.
    empirical_best: the model is of incomes, and the figure a measure of their distribution.
    """

    model: str
    options: dict[str, object]
    method: str
    mse_method: str
    replicates: int | None
    seed: int | None
    covariates: list[str]
    period_effects: bool
    wave_effects: bool
    smoothed_variances: bool
    sampling_covariance: bool
    fits: list[GroupFit]
    notes: list[str]
    selection: SelectionRecord | None = None
    clusters: bool = False
    fallback_from: str | None = None
    breaks: list[Break] = []
    contradictions: list[Contradiction] = []
    empirical_best: bool = False

    @property
    def is_by_size(self) -> bool:
        """Whether the data made movement depend on size, as the option only allows."""
        return any("size_power" in group.parameters for group in self.fits)


@dataclass(frozen=True)
class IndicatorFit:
    """`parts` has, for each cell, the columns of PREDICTIONS that `prediction` does not hold."""

    prediction: Prediction
    parts: pd.DataFrame
    residuals: pd.DataFrame
    record: FitRecord

    @classmethod
    def from_tables(
        cls,
        predictions: pd.DataFrame,
        pairs: pd.DataFrame,
        residuals: pd.DataFrame,
        record: FitRecord,
    ) -> Self:
        parts = predictions[[*CELL, "sampled", *MODEL_PARTS]]
        return cls(as_prediction(predictions, pairs), parts, residuals, record)

    @property
    def predictions(self) -> pd.DataFrame:
        found = self.prediction
        shared = {f"shared_{at}": each for at, each in enumerate(np.moveaxis(found.shared, 2, 0))}
        table = found.grid.table(
            model=found.estimate, mse=found.mse, fit=found.fit_numbers, **shared
        )
        return table.merge(self.parts, on=CELL)

    @property
    def error_covariance(self) -> pd.DataFrame:
        return self.prediction.grid.pairs(self.prediction.within)


def as_prediction(predictions: pd.DataFrame, pairs: pd.DataFrame | None) -> Prediction:
    """From the tables PREDICTIONS and ERROR_COVARIANCE."""
    grid, factors = Grid.of(predictions), predictions.filter(regex=r"^shared_\d+$")
    shared, at = (
        np.zeros((*grid.shape, factors.shape[1])),
        np.divmod(grid.locate(predictions), grid.shape[1]),
    )
    fit = np.zeros(grid.shape, dtype=np.intp)
    shared[at], fit[at] = factors.to_numpy(float), predictions["fit"]
    within = grid.covariances(pairs, grid.values(predictions, "mse"))
    return Prediction(grid, grid.values(predictions, "model"), within, shared, fit)
