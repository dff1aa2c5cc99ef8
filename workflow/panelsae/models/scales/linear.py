"""y as it is."""

import numpy as np

from panelsae.models.arrays import Floats
from panelsae.models.scales import ResponseScale


class Scale(ResponseScale):
    def link(self, y: Floats) -> Floats:
        return y

    def inverse(self, eta: Floats) -> Floats:
        return eta

    def slope(self, eta: Floats) -> Floats:
        return np.ones_like(eta)
