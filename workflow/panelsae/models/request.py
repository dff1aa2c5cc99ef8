"""The arguments of `panelsae.fit`, as a model receives them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import pandas as pd

if TYPE_CHECKING:
    from panelsae.models.clusters import ClusterErrors

Method = Literal["reml", "ml"]
MseMethod = Literal["analytic", "bootstrap"]


@dataclass(frozen=True)
class FitRequest:
    """`qualifier` ends the record's `likelihood_of`, where the rows are not simply the units.

    `clusters` gives `unit_ar1_panel` the covariance of its units' errors, and `area_sizes`
    the areas' populations.
    """

    formula: str
    data: pd.DataFrame
    covariance: pd.DataFrame | None = None
    neighbours: pd.DataFrame | None = None
    population: pd.DataFrame | None = None
    method: Method = "reml"
    mse: MseMethod = "analytic"
    replicates: int = 200
    seed: int = 0
    workers: int = 1
    qualifier: str = ""
    clusters: "ClusterErrors | None" = None
    area_sizes: "pd.Series[float] | None" = None
