"""How an indicator's areas are made to agree with their provinces."""

from typing import Any, Literal

from pydantic import Field, model_validator

from panelsae.config.base import Settings


class BenchmarkSettings(Settings):
    """A method's name, or a mapping with `method`."""

    method: Literal["ratio", "difference", "optimal", "none"] = Field(
        "ratio", description="Scale, shift, or spread the gap by the errors' covariance."
    )

    @model_validator(mode="before")
    @classmethod
    def _accept_a_name(cls, given: Any) -> Any:
        return {"method": given} if isinstance(given, str) else given
