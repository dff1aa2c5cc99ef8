"""Choosing an indicator's covariates, and the models to compare for it."""

from typing import Literal

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.config.model import DEFAULT_MODEL, ModelSettings


class SelectionSettings(Settings):
    """A criterion's name, or a mapping. The indicator's `covariates` are forced in."""

    shorthand = "criterion"

    candidates: list[str] | None = Field(
        default=None,
        description="The covariates to choose from. Default: every numeric column of the "
        "auxiliary table.",
    )
    screening: float = Field(
        default=0.05,
        gt=0,
        le=1,
        description="Keep candidates whose correlation with the direct estimates has at most this "
        "p-value; 1 keeps all.",
    )
    max_inflation: float = Field(
        default=10, gt=1, description="Drop candidates with a higher variance inflation factor."
    )
    criterion: Literal["aic", "bic", "p_value"] = Field(
        default="aic",
        description="What backward elimination goes by. `p_value` drops the least significant "
        "covariate in turn, and keeps the step with the lowest AIC.",
    )
    pinned: list[str] | None = Field(
        default=None,
        description="Fit these covariates whatever the selection finds. The quality report says "
        "if the two differ.",
    )


class Candidate(ModelSettings):
    """A model to compare. It takes the keys of [`model`](#indicatorsmodel), and these."""

    label: str | None = Field(
        default=None,
        description="Its name in the comparison. Default: the model's name and options.",
    )
    covariates: list[str] | None = Field(
        default=None, description="The covariates of this candidate. Default: the indicator's."
    )

    @property
    def model(self) -> ModelSettings:
        return ModelSettings(**self.model_dump(exclude={"label", "covariates"}))

    @property
    def title(self) -> str:
        given = self.model_dump(exclude={"name", "label"}, exclude_defaults=True)
        options = ", ".join(f"{key}={value}" for key, value in given.items())
        return self.label or (self.name or DEFAULT_MODEL) + (f" ({options})" if options else "")
