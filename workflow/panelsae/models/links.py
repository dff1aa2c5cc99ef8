"""The scales on which the effects of groups add up."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import expit, logit

from panelsae.arrays import Floats

_TINY = 1e-12


@dataclass(frozen=True)
class LinkScale:
    """Rates are in percent. On the log scale a figure's error is in proportion to the figure."""

    name: Literal["logit", "log", "linear"]

    def of(self, mean: Floats) -> Floats:
        """A figure on a bound is taken as just inside it."""
        if self.name == "logit":
            return np.asarray(logit(np.clip(mean / 100, _TINY, 1 - _TINY)))
        return np.log(np.maximum(mean, _TINY)) if self.name == "log" else mean

    def mean(self, eta: Floats) -> Floats:
        if self.name == "logit":
            return np.asarray(100 * expit(eta))
        return np.exp(eta) if self.name == "log" else eta

    def slope(self, mean: Floats) -> Floats:
        """How far the figure moves with its value on this scale."""
        if self.name == "logit":
            return np.maximum(mean * (100 - mean) / 100, 0)
        return mean if self.name == "log" else np.ones_like(mean)

    def variance(self, mean: Floats) -> Floats:
        """One person's, but for a factor."""
        return 100 * self.slope(mean) if self.name == "logit" else self.slope(mean) ** 2
