"""All that the fit of one indicator starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import pandas as pd

from panelsae.artifacts.estimation import SelectionRecord
from panelsae.config.model import ModelSettings
from panelsae.config.survey import Kind, UnitKind
from panelsae.periods import sorted_periods


@dataclass(frozen=True)
class Task:
    """An indicator's settings and artifacts. A table of direct estimates has no `units`.

    frame: the table `model.frame`. replicated: for each covariate that `model.measured` takes from
    replicates, a table of it and its error variance. clusters: read only in the cells of `direct`.
    notes: on what was done to these tables, for the fit's record.
    """

    indicator: str
    kind: Kind
    covariates: list[str]
    model: ModelSettings
    areas: pd.DataFrame
    direct: pd.DataFrame
    covariance: pd.DataFrame | None = None
    units: pd.DataFrame | None = None
    auxiliary: pd.DataFrame | None = None
    neighbours: pd.DataFrame | None = None
    selection: SelectionRecord | None = None
    unit_kind: UnitKind = "panel"
    frame: pd.DataFrame | None = None
    replicated: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    clusters: pd.DataFrame | None = None
    notes: Sequence[str] = ()

    @property
    def place(self) -> str:
        return indicator_place(self.indicator)

    @property
    def periods(self) -> list[str]:
        """Those with a survey. Nothing says where the common level was in a skipped one."""
        return sorted_periods(self.direct["period"].unique())

    @property
    def overlaps(self) -> bool:
        """Whether the direct estimates' errors are known to covary over time."""
        return self.covariance is not None and not self.covariance.empty

    def in_province(self, province: str) -> Self:
        areas = self.areas[self.areas["province"] == province]

        def inside(table: pd.DataFrame, column: str = "area") -> pd.DataFrame:
            return table[table[column].isin(areas["area"])]

        links = self.neighbours
        return replace(
            self,
            areas=areas,
            direct=inside(self.direct),
            covariance=None if self.covariance is None else inside(self.covariance),
            units=None if self.units is None else inside(self.units),
            neighbours=None if links is None else inside(inside(links), "neighbour"),
        )


def indicator_place(name: str) -> str:
    return f"config, indicators.{name}"
