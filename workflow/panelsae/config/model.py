"""An indicator's model, and what the pipeline adds to it."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, StringConstraints, model_validator

from panelsae.config.base import PeriodLabel, Settings, refuse_unknown_keys
from panelsae.config.tables import TableFile
from panelsae.errors import InputError
from panelsae.models.catalogue import specification, specifications

DEFAULT_MODEL = "unit_ar1_panel"
# Those that give the whole distribution of a variable.
INCOME_MODELS = ("unit_ar1_log", "unit_ar1_me")
_WHERE_POSSIBLE = "Default: on wherever it is possible; with `true` the run stops where it is not."


class MeasuredCovariate(Settings):
    """Where a covariate and its error variance come from: `replicates` or `round`."""

    replicates: TableFile | None = Field(
        default=None,
        description="One row for each replicate: area, optionally period, and a column with the "
        "covariate's name. Their mean is the covariate.",
    )
    kind: Literal["repeats", "bootstrap", "jackknife"] = Field(
        default="repeats",
        description="How the replicates were made. `repeats` are independent measurements or "
        "random groups.",
    )
    round: PeriodLabel | None = Field(
        default=None,
        description="A period of this survey. The covariate is each area's mean over the units "
        "seen only then (its log, under a log model), and the fit leaves those units out.",
    )

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.replicates is None) == (self.round is None):
            raise ValueError("give either `replicates` or `round`")
        return self


class ModelSettings(Settings):
    """A model's name, or a mapping of `name`, these switches and the model's own options."""

    shorthand = "name"

    model_config = ConfigDict(extra="allow")

    name: str | None = Field(
        default=None,
        description="One of the [models](#models). Default: unit_ar1_panel; but fay_herriot for "
        "one period, and rao_yu for a table of direct estimates of three or more. If the default "
        "cannot be fitted, a simpler model stands in. If a named one cannot, the run stops.",
    )
    method: Literal["reml", "ml"] = Field(
        default="reml",
        description="Estimate the variances by restricted or by full maximum likelihood.",
    )
    mse: Literal["analytic", "bootstrap"] = Field(
        default="analytic",
        description="Take the mean squared errors from a formula, or from a parametric bootstrap.",
    )
    replicates: int = Field(default=200, ge=2, description="How many samples the bootstrap draws.")
    seed: int = Field(
        default=0, ge=0, description="The bootstrap's seed. The same one gives the same errors."
    )
    period_effects: bool = Field(
        default=True,
        description="In a model over time, a fixed effect for each period: shocks to all areas.",
    )
    wave_effects: bool = Field(
        default=False,
        description="In a unit-level model, a fixed effect for each wave. Estimates are for the "
        "average wave.",
    )
    clusters: bool | None = Field(
        default=None,
        description="Take the sampling errors from each area's PSUs, so that an area on few PSUs "
        "gets a wider interval. For unit_ar1_panel, and for a rate in an area-level model. "
        f"{_WHERE_POSSIBLE}",
    )
    averaged: bool | None = Field(
        default=None,
        description="In unit_ar1_panel, average the estimates over the uncertain variances and "
        f"rho. It needs `method: reml` and `mse: analytic`. {_WHERE_POSSIBLE}",
    )
    breaks: bool | None = Field(
        default=None,
        description="In unit_ar1_panel, allow each area's rate one sudden jump, as when a factory "
        f"closes, and name the areas where one is likely. It needs `averaged`. {_WHERE_POSSIBLE}",
    )
    by_size: bool | None = Field(
        default=None,
        description="In unit_ar1_panel, let larger areas move less over time where the data show "
        f"that, which widens the intervals of small ones. It needs `averaged`. {_WHERE_POSSIBLE}",
    )
    smoothed_variances: bool = Field(
        default=True,
        description="In an area-level model, take the sampling variances from a generalised "
        "variance function.",
    )
    sampling_covariance: bool = Field(
        default=True,
        description="In an area-level model over time, let the sampling errors of an area covary.",
    )
    zero_variances: Literal["smooth", "leave_out"] = Field(
        default="smooth",
        description="For a direct estimate with a variance of zero: `smooth` fits it with a "
        "smoothed variance. `leave_out` gives its area the synthetic estimate, which biases low "
        "rates upward.",
    )
    by_province: bool = Field(
        default=False, description="Fit each province by itself, as parallel jobs."
    )
    frame: TableFile | None = Field(
        default=None,
        description="A row for each unit of the population, with the columns area, the "
        "`unit_covariates`, and optionally period and weight (the persons in it). Or a row for "
        "each area, with its number of units as N. For poverty and inequality a row may stand for "
        "several units that are alike, with their number in a column units.",
    )
    measured: dict[
        Annotated[str, StringConstraints(pattern=r"^[^\W\d]\w*$")], MeasuredCovariate
    ] = Field(
        default={},
        description="Further covariates, by name, that come with their error variances. For one "
        "of the auxiliary table, add a column `<name>_variance` there instead.",
    )

    @property
    def options(self) -> dict[str, Any]:
        """The keys that belong to the model itself."""
        return dict(self.model_extra or {})

    @model_validator(mode="after")
    def _check_the_options(self) -> Self:
        if sum(each.round is not None for each in self.measured.values()) > 1:
            raise ValueError("only one covariate can be `measured` in a `round`")
        for switch in ("breaks", "by_size"):
            if getattr(self, switch) and self.averaged is False:
                raise ValueError(f"`{switch}` needs `averaged`, which is switched off")
        name = self.name or DEFAULT_MODEL
        if name in specifications():
            known = [*type(self).model_fields, *specifications()[name].model_fields]
            refuse_unknown_keys(self.options, known, f" for {name}")
        try:
            specification(name, **self.options)
        except InputError as error:
            raise ValueError(
                " ".join(f"{each.place}: {each.cause} {each.remedy}" for each in error.problems)
            ) from None
        return self
