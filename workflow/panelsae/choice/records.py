"""The record of how an indicator's covariates were chosen."""

from typing import Literal

from pydantic import BaseModel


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
