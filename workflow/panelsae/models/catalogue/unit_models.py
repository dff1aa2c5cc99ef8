"""Models of units. Each imports its numerical code only when it is fitted."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from panelsae.errors import InputError, Problem
from panelsae.models.specification import Maximum, ModelSpecification, StationaryRho

if TYPE_CHECKING:
    from panelsae.models.engine.driver import FittedModel
    from panelsae.models.families.lognormal.log_sample import LogSample
    from panelsae.models.families.lognormal.means import Lognormal
    from panelsae.models.families.unit_linear import UnitModel
    from panelsae.models.request import FitRequest
    from panelsae.models.result import FitResult


class _UnitSpecification(ModelSpecification):
    level = "unit"
    over_time = True

    @property
    def columns(self) -> set[str]:
        return {"size", "weight", "N"}

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.engine.driver import result_of

        return result_of(self.name, request, self._fitted(request))

    @abstractmethod
    def _fitted(self, request: FitRequest) -> FittedModel: ...


class NestedError(_UnitSpecification):
    """y = x'b + v + e, of Battese, Harter and Fuller (1988)."""

    over_time = False

    name: Literal["nested_error"] = "nested_error"

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.effects import AreaEffect
        from panelsae.models.families.unit_linear import LinearUnits, UnitModel
        from panelsae.models.inputs.unit_data import read_unit_data

        units = read_unit_data(request, over_time=False).weighted()
        return LinearUnits(UnitModel(units, AreaEffect(units.grid.times), request.method))


class _UnitSeries(_UnitSpecification):
    rho: StationaryRho | Literal["rao_yu"] | None = Field(
        default=None,
        description="The autocorrelation: estimated with the variances unless it is a number "
        "between -1 and 1, or rao_yu to take it from a Rao-Yu fit to the cell means. Two periods "
        "cannot identify it, and take 0.",
    )


class _UnitAr1Family(_UnitSeries):
    scale: Literal["linear", "linearised_logit"] = Field(
        default="linear",
        description="linearised_logit fits a rate by pseudo-likelihood, so that its variance "
        "grows with its level and its estimates stay in range.",
    )
    maximum: Maximum = 1.0

    def _model(self, request: FitRequest, panel_effect: bool) -> UnitModel:
        from panelsae.models.engine.clustered_sample import UnitCovariance
        from panelsae.models.families.linearised import LinearisedLogit, binomial_variance
        from panelsae.models.families.series import read_series
        from panelsae.models.families.unit_linear import UnitModel

        clusters = request.clusters if panel_effect else None
        units, effects = read_series(request, self.rho, panel_effect and not clusters, dated=True)
        known = None
        if clusters:
            scale = 1.0 if self.scale == "linear" else binomial_variance(units, self.maximum)
            known = UnitCovariance.of(clusters, units, scale)
        if self.scale == "linear":
            return UnitModel(units.weighted(), effects, request.method, clustered=known)
        units = units.weighted(bounded=True)
        return LinearisedLogit(units, effects, request.method, self.maximum, clustered=known)

    @property
    def _upper_bound(self) -> float | None:
        return None if self.scale == "linear" else self.maximum


class UnitAr1(_UnitAr1Family):
    """y = x'b + v + u + e, with u a stationary AR(1): Model-1 of Muchlisoh et al. (2017)."""

    name: Literal["unit_ar1"] = "unit_ar1"

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.families.unit_linear import LinearUnits

        return LinearUnits(self._model(request, panel_effect=False), self._upper_bound)


class UnitAr1Panel(_UnitAr1Family):
    """`unit_ar1` with an effect for each panel in each area, for errors that persist."""

    name: Literal["unit_ar1_panel"] = "unit_ar1_panel"
    lasting_share: float = Field(
        default=0.0,
        ge=0,
        lt=1,
        description="The correlation of the sampling errors between periods that share no panel: "
        "above 0 where households rotate within clusters that stay.",
    )
    averaged: bool = Field(
        default=False,
        description="Average the estimates over the variances of v and u and over rho, in place "
        "of taking their estimates as known.",
    )
    breaks: bool = Field(
        default=False,
        description="Allow each area one jump in its level. It needs `averaged` and the "
        "linearised logit.",
    )
    by_size: bool = Field(
        default=False,
        description="Let larger areas move less over time, where the data show that. It needs "
        "`averaged`.",
    )

    @model_validator(mode="after")
    def _is_averaged(self) -> Self:
        if self.by_size and not self.averaged:
            raise ValueError("`by_size` needs `averaged`")
        if self.breaks and not (self.averaged and self.scale == "linearised_logit"):
            raise ValueError("`breaks` needs `averaged` and a rate on the scale linearised_logit")
        return self

    @property
    def columns(self) -> set[str]:
        return super().columns | {"panel"}

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.families.averaged_units import averaged_units
        from panelsae.models.families.sized_movement import area_sizes
        from panelsae.models.families.unit_linear import LinearUnits

        if self.averaged and (request.method, request.mse) != ("reml", "analytic"):
            cause = "it takes the place of both ML and the bootstrap"
            raise InputError(Problem("averaged", cause, "Leave out one or the other."))
        model = self._model(request, panel_effect=True).with_lasting_error(self.lasting_share)
        if self.averaged:
            sizes = area_sizes(model.units, request) if self.by_size else None
            return averaged_units(model, self._upper_bound, breaks=self.breaks, sizes=sizes)
        return LinearUnits(model, self._upper_bound)


class RaoYuPooled(_UnitSeries):
    """`rao_yu` on cell means with variance sigma2_e / n: Model-2 of Muchlisoh et al. (2017)."""

    name: Literal["rao_yu_pooled"] = "rao_yu_pooled"

    @property
    def columns(self) -> set[str]:
        return super().columns - {"N"}

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.families.pooling import PooledMeans
        from panelsae.models.families.series import read_series

        units, effects = read_series(request, self.rho, panel_effect=False, dated=True)
        return PooledMeans(units.weighted(), effects, request.method)


class LinkedUnitSpecification(_UnitSpecification):
    """link: the scale on which x'b + v + u lies."""

    link: ClassVar[Literal["log", "logit"]]

    rho: StationaryRho | None = Field(
        default=None,
        description="The autocorrelation: estimated with the variances unless it is given. Two "
        "periods cannot identify it, and take 0.",
    )
    panel_effect: bool = Field(
        default=False, description="An effect for each panel in each area, for errors that persist."
    )
    lasting_share: float = Field(
        default=0.0,
        ge=0,
        lt=1,
        description="The correlation of the sampling errors between periods that share no panel.",
    )

    @property
    def columns(self) -> set[str]:
        further = {"panel": self.panel_effect, "trials": self.link == "logit"}
        return super().columns | {name for name, is_read in further.items() if is_read}


class UnitAr1Logit(LinkedUnitSpecification):
    """`unit_ar1` on log((r + 1/2) / (n - r + 1/2)), of Surida, Kurnia and Muchlisoh."""

    link = "logit"

    name: Literal["unit_ar1_logit"] = "unit_ar1_logit"
    predictor: Literal["mean", "plain"] = Field(
        default="mean",
        description="mean averages over the errors and undoes the 1/2. plain is the paper's "
        "inverse logit, which is biased.",
    )
    maximum: Maximum = 1.0

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.families.rates.empirical_logit import EmpiricalLogit
        from panelsae.models.families.series import read_series

        return EmpiricalLogit(
            *read_series(request, self.rho, self.panel_effect),
            request.method,
            maximum=self.maximum,
            lasting_share=self.lasting_share,
            plain=self.predictor == "plain",
        )


class UnitAr1Binomial(LinkedUnitSpecification):
    """r ~ Binomial(n, expit(x'b + v + u)), by maximum likelihood with Laplace's approximation."""

    link = "logit"

    name: Literal["unit_ar1_binomial"] = "unit_ar1_binomial"
    predictor: Literal["mode", "mean"] = Field(
        default="mode",
        description="mode is the rate at the likeliest effects. mean averages the rate over what "
        "the sample leaves unknown, which matters where it says little.",
    )
    dispersion: PositiveFloat | Literal["estimated"] = Field(
        default=1.0,
        description="Events and trials are divided by this: a unit's error variance, beside any "
        "panel effect, over the binomial one.",
    )
    maximum: Maximum = 1.0

    def _fitted(self, request: FitRequest) -> FittedModel:
        from panelsae.models.families.rates.binomial import Binomial
        from panelsae.models.families.series import read_series

        return Binomial(
            *read_series(request, self.rho, self.panel_effect),
            maximum=self.maximum,
            dispersion=self.dispersion,
            lasting_share=self.lasting_share,
            mean_predictor=self.predictor == "mean",
        )


class LognormalSpecification(LinkedUnitSpecification):
    """`population` may be a frame with one row for each unit, and `data` may have a `weight`."""

    link = "log"

    predictor: str
    shift: float | Literal["estimated"] = Field(
        default=0.0,
        description="Model log(y + shift). The estimates are of y itself. estimated takes the "
        "shift that leaves the residuals without skewness.",
    )
    box_cox: Annotated[float, Field(ge=0, le=1)] | Literal["estimated"] = Field(
        default=0.0,
        description="Model this Box-Cox power of y + shift, from 0 (the log) to 1. estimated "
        "takes the likeliest.",
    )
    non_positive: Literal["stop", "leave_out"] = Field(
        default="stop",
        description="What to do with units whose y + shift is zero or negative. With leave_out "
        "the estimates are means of the other units, and the notes count those left out.",
    )
    finite_population: bool = Field(
        default=True,
        description="Whether the sampled units' share of a known population counts as observed "
        "without error. The pipeline turns this off where a unit is itself only sampled.",
    )

    @model_validator(mode="after")
    def _has_one_scale(self) -> Self:
        if self.box_cox and self.shift == "estimated":
            raise ValueError("an estimated `shift` is for the log; with `box_cox`, give a number")
        if self.box_cox and self.predictor != "mean":
            raise ValueError("`box_cox` needs the `predictor` mean")
        return self

    def fit(self, request: FitRequest) -> FitResult:
        from panelsae.models.engine.driver import result_of
        from panelsae.models.families.lognormal.box_cox_means import BoxCoxMeans

        fitted = self._fitted(request)
        incomes = fitted.incomes
        means = BoxCoxMeans(fitted) if incomes.sample.scale.power else fitted
        result = result_of(self.name, request, means)
        return replace(result, incomes=(incomes, request) if self.predictor == "mean" else None)

    @abstractmethod
    def _fitted(self, request: FitRequest) -> Lognormal: ...

    def _sample(self, request: FitRequest) -> LogSample:
        from panelsae.models.families.lognormal.log_sample import read_log_sample

        return read_log_sample(
            request,
            self.rho,
            self.panel_effect,
            shift=self.shift,
            power=self.box_cox,
            leave_out=self.non_positive == "leave_out",
            finite_population=self.finite_population,
        )


class UnitAr1Log(LognormalSpecification):
    """`unit_ar1` on log y, with the lognormal mean: SAE-AR1 of Tanur and Kurnia (2022)."""

    name: Literal["unit_ar1_log"] = "unit_ar1_log"
    predictor: Literal["mean", "plain"] = Field(
        default="mean",
        description="mean is the expected value given the sample. plain is exp(x'b + v + u), "
        "which is too low.",
    )

    def _fitted(self, request: FitRequest) -> Lognormal:
        from panelsae.models.families.lognormal.means import fit_lognormal

        plain = self.predictor == "plain"
        return fit_lognormal(self._sample(request), request.method, self.lasting_share, plain=plain)


class UnitAr1Me(LognormalSpecification):
    """`unit_ar1_log` with one covariate measured with error: SAE-AR1-ME of Tanur and Kurnia."""

    name: Literal["unit_ar1_me"] = "unit_ar1_me"
    predictor: Literal["mean", "paper"] = Field(
        default="mean",
        description="mean conditions on each area's observed covariate. paper is equation (28) "
        "of Tanur and Kurnia (2022), which gives every area the covariate's average.",
    )

    def _fitted(self, request: FitRequest) -> Lognormal:
        from panelsae.models.families.lognormal.measurement_error import LognormalWithError

        paper = self.predictor == "paper"
        return LognormalWithError(self._sample(request), request, self.lasting_share, paper=paper)
