"""An indicator: what is measured, how it is modelled, benchmarked and shown."""

from typing import TypeVar

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.config.benchmark import BenchmarkSettings
from panelsae.config.choice import Candidate, SelectionSettings
from panelsae.config.model import ModelSettings
from panelsae.config.release import Wording
from panelsae.config.survey import DirectSettings, Measure

Part = TypeVar("Part", bound=Settings)


class Indicator(Wording, Measure):
    """One published figure for every area and period."""

    direct: DirectSettings = Field(
        default_factory=DirectSettings, description="Its direct estimates."
    )
    covariates: list[str] = Field(default=[], description="Columns of the auxiliary table.")
    model: ModelSettings = Field(default_factory=ModelSettings, description="Its model.")
    selection: SelectionSettings | None = Field(
        default=None, description="Choose further covariates."
    )
    candidates: list[Candidate] = Field(
        default=[], description="Models for the target `compare_models`."
    )
    benchmark: BenchmarkSettings = Field(
        default_factory=BenchmarkSettings, description="Its agreement with the provinces."
    )

    def part(self, kind: type[Part]) -> Part:
        """The keys of one base class alone, so that a stage reruns only for what it uses."""
        return kind.model_construct(**{key: getattr(self, key) for key in kind.model_fields})
