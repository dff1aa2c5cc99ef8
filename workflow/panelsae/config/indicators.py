"""An indicator: what is measured, how it is modelled, benchmarked and shown."""

from collections.abc import Iterator
from typing import Any, Self, TypeVar

from pydantic import Field, model_validator

from panelsae.config.base import Settings
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.choice import Candidate, SelectionSettings
from panelsae.config.groups import Ties
from panelsae.config.model import INCOME_MODELS, ModelSettings
from panelsae.config.release import Wording
from panelsae.config.survey import NOT_ADDITIVE, OF_INCOMES, DirectSettings, Measure
from panelsae.models.catalogue import specifications

Part = TypeVar("Part", bound=Settings)


class Indicator(Ties, Wording, Measure):
    """One published figure for every area and period."""

    direct: DirectSettings = Field(
        default_factory=DirectSettings,
        description="How the direct estimates are made, or a table that holds them.",
    )
    covariates: list[str] = Field(
        default=[], description="The columns of the auxiliary table that the model uses."
    )
    model: ModelSettings = Field(
        default_factory=ModelSettings, description="Which model is fitted, and how."
    )
    selection: SelectionSettings | None = Field(
        default=None, description="Have the run choose further covariates from the auxiliary table."
    )
    candidates: list[Candidate] = Field(
        default=[], description="The models that `panelsae run DIR compare_models` compares."
    )
    benchmark: BenchmarkSettings = Field(
        default_factory=BenchmarkSettings,
        description="How the areas are made to add up to their provinces.",
    )
    seasonal_adjustment: bool = Field(
        default=False,
        description="Also publish seasonally adjusted figures. It needs four years of data.",
    )

    @model_validator(mode="before")
    @classmethod
    def _model_incomes_on_a_frame(cls, given: Any) -> Any:
        model = given.get("model") if isinstance(given, dict) else None
        if isinstance(model, dict) and given.get("kind") in OF_INCOMES and model.get("frame"):
            return {**given, "model": {**model, "name": model.get("name") or INCOME_MODELS[0]}}
        return given

    @model_validator(mode="after")
    def _suits_incomes(self) -> Self:
        if self.kind in OF_INCOMES and (conflicts := [*self._conflicts_with_incomes()]):
            raise ValueError(f"with `kind: {self.kind}`, {'; '.join(conflicts)}")
        return self

    @model_validator(mode="after")
    def _suits_a_total(self) -> Self:
        if self.kind == "total" and (self.direct.table or self.benchmark.official):
            raise ValueError(
                "`kind: total` is made from person records and meets the survey's own totals: "
                "remove `direct.table` and `benchmark.official`, or publish the mean"
            )
        return self

    @property
    def models_incomes(self) -> bool:
        """Whether the figure is predicted from a model of the incomes themselves."""
        return self.kind in OF_INCOMES and self.model.name in INCOME_MODELS

    @property
    def fitted_incomes(self) -> tuple[object, ...]:
        """Indicators that agree in this share one fit."""
        keys = ("variable", "among", "weight", "members", "units", "unit_covariates", "covariates")
        return *(getattr(self, key) for key in keys), self.model

    def _conflicts_with_incomes(self) -> Iterator[str]:
        if self.kind == "poverty" and self.line is None and not self.direct.table:
            yield "give the poverty `line`"
        if isinstance(self.line, Settings) and self.direct.table:
            yield "a table of lines needs person records: remove `line`"
        if any(each.model.name in INCOME_MODELS for each in self.candidates):
            yield f"{' and '.join(INCOME_MODELS)} cannot be among the `candidates`"
        if self.models_incomes:
            yield from self._conflicts_with_their_model()
        elif self.kind in NOT_ADDITIVE:
            yield from self._conflicts_with_area_models()
        if self.kind in NOT_ADDITIVE:
            if self.direct.estimator == "horvitz_thompson":
                yield "there is no total for horvitz_thompson to estimate: use ratio or greg"
            if self.seasonal_adjustment:
                yield "`seasonal_adjustment` would make the areas add up: remove it"
            free = {"interval", "denominators", *["method"] * (self.benchmark.method == "none")}
            if keys := self.benchmark.model_dump(exclude_defaults=True).keys() - free:
                named = ", ".join(f"`benchmark.{key}`" for key in sorted(keys))
                yield f"areas do not add up to their province: remove {named}"

    def _conflicts_with_their_model(self) -> Iterator[str]:
        used = {
            "selection": self.selection,
            "candidates": self.candidates,
            "model.by_province": self.model.by_province,
            "model.wave_effects": self.model.wave_effects,
            "model.clusters": self.model.clusters,
            "direct.table": self.direct.table,
        }
        for key in filter(used.get, used):
            yield f"{self.model.name} cannot take `{key}`: remove one or the other"
        if self.model.options.get("non_positive") == "leave_out":
            yield "`non_positive: leave_out` would drop the poorest: set `shift: estimated` instead"
        if self.units in ("panel", "unit"):
            yield f"{self.model.name} needs single incomes: set `units` to household or person"

    def _conflicts_with_area_models(self) -> Iterator[str]:
        for model in (self.model, *(each.model for each in self.candidates)):
            if model.name and specifications()[model.name].level == "unit":
                yield f"{model.name} cannot be used: choose an area-level model, or unit_ar1_log"
            elif not model.name and model.options:
                yield "name the model that its options belong to"
        if self.units or self.unit_covariates:
            yield "`units` and `unit_covariates` need a `model.frame`"

    def part(self, kind: type[Part]) -> Part:
        """The keys of one base class alone, so that a stage reruns only for what it uses."""
        return kind.model_construct(**{key: getattr(self, key) for key in kind.model_fields})
