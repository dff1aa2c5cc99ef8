"""What every model declares. The Snakefile imports this, so it must not import numpy or pandas."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult

Maximum = Annotated[
    float,
    Field(gt=0, description="The value of a rate of one: 1 for fractions, 100 for percentages."),
]
StationaryRho = Annotated[float, Field(gt=-1, lt=1)]


class ModelSpecification(BaseModel):
    """A model and its options. A subclass in `catalogue/` that gives `name` a default is a model.

    level: whether `data` holds units, or one direct estimate for each area and period.
    over_time: whether the model links periods.
    needs_neighbours, uses_sampling_covariance: which of the optional tables it reads.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    level: ClassVar[Literal["unit", "area"]]
    over_time: ClassVar[bool]
    needs_neighbours: ClassVar[bool] = False
    uses_sampling_covariance: ClassVar[bool] = False

    name: str = Field(description="The model's name.")

    @property
    def columns(self) -> set[str] | None:
        """The optional columns of `data` and `population` that it reads, if it says so."""
        return None

    @abstractmethod
    def fit(self, request: "FitRequest") -> "FitResult":
        """Fit the model. Import the numerical code here, not at the top of the module."""


class AreaLevelSpecification(ModelSpecification):
    """A model of direct estimates with known sampling variances."""

    level = "area"

    scale: Literal["linear", "log", "logit"] = Field(
        default="linear", description="The scale on which the direct estimates are modelled."
    )
    maximum: Maximum = 1.0
    shift: float = Field(
        default=0.0,
        description="On the log scale, model log(direct + shift). The estimates are unshifted.",
    )

    @property
    def columns(self) -> set[str]:
        return {"variance", "multiplier"}

    @model_validator(mode="after")
    def _shifts_a_log(self) -> Self:
        if self.shift and self.scale != "log":
            raise ValueError("`shift` needs `scale: log`")
        return self
