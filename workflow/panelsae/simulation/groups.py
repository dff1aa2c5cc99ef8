"""The true figures of a simulated district's men and women, by age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, softmax

from panelsae.arrays import Floats
from panelsae.simulation.design import SurveyDesign
from panelsae.simulation.population import AGE_SHARES, PARTICIPATION, Population, autoregression

# As multiples of `group_spread`: lasting effects, by the axes of sex and age that they vary on.
_LASTING = {(1, 1): 1.2, (2, 1): 1.0, (1, 3): 0.8, (2, 3): 0.4}
_MOVING = {(1, 1): 0.4, (2, 3): 0.3}


@dataclass(frozen=True)
class Groups:
    """`ages` is districts by age groups. The fractions are by quarter, district, sex and age."""

    ages: Floats
    participation: Floats
    unemployment: Floats

    @property
    def shares(self) -> Floats:
        """Of each district's persons, by sex and age."""
        return np.repeat(self.ages[:, None] / 2, 2, axis=1)


def draw_groups(design: SurveyDesign, population: Population, seed: list[int]) -> Groups:
    """The groups' unemployment rates average to the district's."""
    quarters, districts = population.rates.shape
    streams = iter(np.random.default_rng(seed).spawn(13))

    def effects() -> Floats:
        total = np.zeros((quarters, districts, 2, 3))
        for shape, size in _LASTING.items():
            total += size * next(streams).standard_normal((districts, *shape))
        for shape, size in _MOVING.items():
            count = districts * shape[0] * shape[1]
            series = autoregression(design.change_rho, quarters, count, next(streams))
            total += size * series.reshape(quarters, districts, *shape)
        return design.group_spread * total

    ageing = design.group_spread * next(streams).standard_normal((districts, 3))
    ages = softmax(np.log(AGE_SHARES) + ageing / 2, axis=1)
    participation = expit(logit(PARTICIPATION) + effects())
    by_age = np.array([population.rates_by_age(quarter) for quarter in range(quarters)])
    logits, active = logit(by_age)[:, :, None] + effects(), ages[:, None] * participation
    for _ in range(8):
        rates = expit(logits)
        gap = ((population.rates[..., None, None] - rates) * active).sum(axis=(2, 3), keepdims=True)
        logits += gap / (rates * (1 - rates) * active).sum(axis=(2, 3), keepdims=True)
    return Groups(ages, participation, expit(logits))
