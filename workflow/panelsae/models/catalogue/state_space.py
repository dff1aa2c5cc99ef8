"""The dynamic linear model, whose coefficients vary by area and time."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from panelsae.models.specification import AreaLevelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.request import FitRequest
    from panelsae.models.state_space.result import StateSpaceResult

Movement = Literal["fixed", "by_area", "mean_reverting", "random_walk"]


class StateSpace(AreaLevelSpecification):
    """direct = x'b(area, period) + e, of Pfeffermann and Burck (1990) and Sadik (2008)."""

    over_time = True

    name: Literal["state_space"] = "state_space"
    coefficients: dict[str, Movement] = Field(
        default_factory=dict,
        description="How the coefficient of each named term moves, as in {Intercept: random_walk, "
        "x: fixed}: fixed (one for all), by_area (constant over time), mean_reverting or "
        "random_walk. Unnamed, a 0/1 term such as a period effect is fixed, and others revert.",
    )
    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation of all mean-reverting coefficients; by default each has "
        "its own, estimated.",
    )
    series: Literal["smoothed", "filtered"] = Field(
        default="smoothed",
        description="Which series is the estimate: smoothed uses all periods, filtered only those "
        "up to its own.",
    )

    def fit(self, request: "FitRequest") -> "StateSpaceResult":
        from panelsae.models.state_space.result import fit_state_space

        return fit_state_space(self, request)
