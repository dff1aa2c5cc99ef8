"""The measures of poverty, which the survey and the models count alike."""

import numpy as np

from panelsae.arrays import Floats

POVERTY_POWERS = {"headcount": 0, "gap": 1, "severity": 2}


def shortfall(y: Floats, line: Floats, power: int) -> Floats:
    """A unit's part in a poverty measure. It is poor below the line, and lacks at most that."""
    return np.where(y < line, np.clip(1 - y / line, 0, 1) ** power, 0.0)
