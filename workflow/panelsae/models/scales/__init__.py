"""Response scales for direct estimates. The module `scales.<name>` holds the class `Scale`."""

from abc import ABC, abstractmethod
from dataclasses import replace
from importlib import import_module

import numpy as np

from panelsae.models.area_data import AreaData
from panelsae.models.arrays import Floats, outer


class ResponseScale(ABC):
    """A transform of y and the way back. `variance` is always that of a predicted eta."""

    def __init__(self, maximum: float, shift: float = 0.0) -> None:
        self.maximum, self.shift = maximum, shift

    @abstractmethod
    def link(self, y: Floats) -> Floats:
        """eta, the value on the model's scale."""

    @abstractmethod
    def inverse(self, eta: Floats) -> Floats:
        """The true value at eta."""

    @abstractmethod
    def slope(self, eta: Floats) -> Floats:
        """The derivative of `inverse`."""

    def transform(self, areas: AreaData) -> AreaData:
        """The estimates and, by the delta method, their covariances on the model's scale."""
        eta, slope = np.zeros(areas.y.shape), np.ones(areas.y.shape)
        eta[areas.sampled] = self.link(areas.y[areas.sampled])
        slope[areas.sampled] = self.slope(eta[areas.sampled])
        return replace(areas, y=eta, covariance=areas.covariance / outer(slope))

    def expected(self, eta: Floats, variance: Floats) -> Floats:
        """The estimate to publish."""
        return self.inverse(eta)

    def errors(self, eta: Floats, within: Floats, shared: Floats) -> tuple[Floats, Floats]:
        """`within` and `shared` of a PredictionError, taken to the scale of y."""
        slope = self.slope(eta)
        return within * outer(slope), shared * slope[..., None]


def response_scale(name: str, maximum: float = 1.0, shift: float = 0.0) -> ResponseScale:
    scale: ResponseScale = import_module(f"{__name__}.{name}").Scale(maximum, shift)
    return scale
