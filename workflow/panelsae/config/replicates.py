"""Replicate weights: where they are, and how they make a variance."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from panelsae.config.base import Settings

ReplicateMethod = Literal["bootstrap", "jackknife", "brr", "fay", "successive_difference"]
_USUAL_FAY = 0.5


class ReplicateSettings(Settings):
    """Replicate weights. Variances and covariances then come from them, not from strata."""

    columns: str | list[str] = Field(
        min_length=1,
        description="Their columns, in this file or a joined one: names, or patterns such as "
        "`REP*` or `W_[0-9]*`. A column that a variable uses is not among them.",
    )
    method: ReplicateMethod = Field(description="How the office made them.")
    scale: PositiveFloat | list[PositiveFloat] | None = Field(
        default=None,
        description="What multiplies each squared difference: one number, or one for each column "
        "in the order of `columns`, and within a pattern of their numbers. "
        "Default for R replicates: bootstrap 1/(R-1), jackknife (R-1)/R, "
        "brr 1/R, fay 1/(R(1-fay)²), successive_difference 4/R.",
    )
    fay: float | None = Field(
        default=None, ge=0, lt=1, description="Fay's coefficient, for that method. Default: 0.5."
    )
    centre: Literal["mean", "estimate"] | None = Field(
        default=None,
        description="Differences are from the replicates' `mean`, or the full sample's "
        "`estimate`. Default: mean; for successive_difference, estimate.",
    )

    @model_validator(mode="after")
    def _keys_belong_together(self) -> Self:
        if self.fay is not None and (self.method != "fay" or self.scale is not None):
            raise ValueError("`fay` needs the `method` fay, and no `scale`")
        return self

    @property
    def patterns(self) -> list[str]:
        return [self.columns] if isinstance(self.columns, str) else self.columns

    @property
    def about_mean(self) -> bool:
        return self.centre == "mean" if self.centre else self.method != "successive_difference"

    def scales(self, count: int) -> list[float]:
        if isinstance(self.scale, list):
            return self.scale
        usual = {
            "bootstrap": 1 / (count - 1),
            "jackknife": (count - 1) / count,
            "brr": 1 / count,
            "fay": 1 / (count * (1 - (_USUAL_FAY if self.fay is None else self.fay)) ** 2),
            "successive_difference": 4 / count,
        }
        return [self.scale or usual[self.method]] * count
