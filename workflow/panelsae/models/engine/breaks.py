"""A jump in an area's level, which an AR(1) would take for sampling error.

Each area has no break, or one in any period but the first. Each of these is a rank-one update of
the fit, so their probabilities and the mixture's moments are exact, given the variances.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from panelsae.arrays import Floats

# On the logit scale: a break's odds in a period, its standard deviation, and what a period keeps.
PRIOR_ODDS, JUMP, KEPT = 0.01, 0.8, 0.95


def break_shapes(times: Floats) -> Floats:
    """(periods, breaks): what a jump of 1 in each period but the first leaves in every period."""
    age = times[:, None] - times[1:]
    return np.where(age >= 0, KEPT ** np.maximum(age, 0), 0.0)


@dataclass(frozen=True)
class Jumps:
    """What the sample says of each area's breaks, (..., areas, breaks).

    mean, square: the jump's moments, counting it as 0 where that break did not happen.
    log_evidence: (..., areas), the log likelihood over that without breaks, up to a constant.
    """

    probability: Floats
    mean: Floats
    square: Floats
    log_evidence: Floats

    @classmethod
    def given(cls, score: Floats, information: Floats) -> Self:
        """For a shape h: `score` is h'V^-1 (y - x b), and `information` is h'V^-1 h."""
        variance = JUMP**2 / (1 + JUMP**2 * information)
        size = variance * score
        exponent = size * score / 2
        top = exponent.max(axis=-1, keepdims=True, initial=0.0)
        odds = PRIOR_ODDS / JUMP * np.sqrt(variance) * np.exp(exponent - top)
        total = odds.sum(axis=-1, keepdims=True) + np.exp(-top)
        probability, evidence = odds / total, (top + np.log(total))[..., 0]
        return cls(probability, probability * size, probability * (size**2 + variance), evidence)
