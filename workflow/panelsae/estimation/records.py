"""The record of how an indicator was fitted."""

from pydantic import BaseModel

from panelsae.choice.records import SelectionRecord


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


class FitRecord(BaseModel):
    """`options` are the model's own, defaults included; `scale` is among them where it has one."""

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
