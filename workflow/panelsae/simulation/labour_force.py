"""A rotating-panel labour force survey, drawn from a population whose true rates are known.

Census blocks stay in the sample, in four packages. Each quarter, one package's households are
replaced. A person is unemployed while a standard normal risk lies below the quantile of the true
rate, so the truth is exact however the risk clusters and persists.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtri

from panelsae.cells import CELL
from panelsae.simulation.design import PACKAGES, SurveyDesign
from panelsae.simulation.groups import draw_groups
from panelsae.simulation.population import AGE_LIMITS, Population, autoregression, draw_population

_FURTHER_MEMBERS = 1.8
_PARTICIPATION_PERSISTENCE = 0.95
_POPULATION_STREAM, _BLOCK_STREAM, _COHORT_STREAM, _GROUP_STREAM = range(4)


@dataclass(frozen=True)
class _Cohort:
    """The persons who enter together. The arrays are waves by persons."""

    persons: pd.DataFrame
    risk: NDArray[np.float64]
    reluctance: NDArray[np.float64]
    responds: NDArray[np.bool_]


class SimulatedSurvey:
    """The same design and seed give the same survey; more quarters leave the earlier ones alone."""

    def __init__(self, design: SurveyDesign, seed: int) -> None:
        self.design = design
        self._seed = seed
        self._population = self._draw_population()
        self.groups = draw_groups(design, self._population, [seed, _GROUP_STREAM])
        self.persons = self._population.persons
        self.areas = self._population.areas
        self.auxiliary = self._population.auxiliary
        self._blocks = self._draw_blocks(self._rng(_BLOCK_STREAM))

    @cached_property
    def truth(self) -> pd.DataFrame:
        """area, period, the true `rate` in percent, and the labour force as `denominator`."""
        cells = pd.MultiIndex.from_product([self.areas["area"], self.design.periods], names=CELL)
        active = (self.groups.shares * self.groups.participation).sum(axis=(2, 3))
        return cells.to_frame(index=False).assign(
            rate=100 * self._population.rates.T.ravel(),
            denominator=(self.persons * active).T.ravel(),
        )

    @cached_property
    def adjusted_truth(self) -> pd.DataFrame:
        """As `truth`, with the rates that there would be without seasons."""
        return self.truth.assign(rate=100 * self._population.adjusted_rates.T.ravel())

    @cached_property
    def records(self) -> dict[str, pd.DataFrame]:
        """Each period's records, in the form that cleaning hands to the survey stages."""
        return {
            period: pd.DataFrame(
                {
                    "area": self.areas["area"].array.take(persons["district"].to_numpy()),
                    "weight": persons["weight"],
                    "psu": persons["block"],
                    "household": persons["block"] * 10**6 + persons["household"],
                    "rotation_group": persons["package"],
                    "wave": persons["wave"],
                    **persons[["unemployed", "labour_force", "female", "age"]].astype(float),
                }
            )
            for period, persons in self.interviews()
        }

    def interviews(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each period and its respondents, with only four cohorts in memory at a time."""
        cohorts = [self._draw_cohort(number) for number in range(PACKAGES - 1)]
        for quarter, period in enumerate(self.design.periods):
            cohorts = [*cohorts[1 - PACKAGES :], self._draw_cohort(quarter + PACKAGES - 1)]
            waves = [
                self._interview(cohort, wave, quarter) for wave, cohort in enumerate(cohorts[::-1])
            ]
            persons = pd.concat(waves).sort_values("block", kind="stable", ignore_index=True)
            # As in Sakernas, the weights are scaled to each district's projected population.
            sums = persons.groupby("district")["weight"].transform("sum")
            persons["weight"] *= self._population.persons[quarter, persons["district"]] / sums
            yield period, persons

    def _rng(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=stream))

    def _draw_population(self) -> Population:
        return draw_population(self.design, self._rng(_POPULATION_STREAM))

    def _draw_blocks(self, rng: np.random.Generator) -> pd.DataFrame:
        district = np.repeat(np.arange(len(self.areas)), self._population.blocks)
        block = np.arange(len(district))
        return pd.DataFrame(
            {
                "district": district,
                "block": block + 1,
                "package": block % PACKAGES + 1,
                "weight": rng.lognormal(0, self.design.weight_spread, len(block)),
                "block_risk": rng.normal(0, np.sqrt(self.design.block_share), len(block)),
            }
        )

    def _draw_cohort(self, number: int) -> _Cohort:
        design, rng = self.design, self._rng(_COHORT_STREAM, number)
        generation, package = divmod(number, PACKAGES)
        blocks = self._blocks.iloc[package::PACKAGES]
        per_block = design.households_per_block
        members = 1 + rng.poisson(_FURTHER_MEMBERS, len(blocks) * per_block)
        household = np.repeat(np.arange(len(members)), members)
        count = len(household)
        limits = self.groups.ages.cumsum(axis=1)[
            blocks["district"].to_numpy()[household // per_block]
        ]
        age_group = (rng.random(count)[:, None] >= limits[:, :-1]).sum(axis=1)
        female = rng.integers(2, size=count)
        persons = blocks.iloc[household // per_block].assign(
            household=generation * per_block + household % per_block + 1,
            member=np.arange(count) - (members.cumsum() - members)[household] + 1,
            female=female,
            age_group=age_group,
            age=rng.integers(AGE_LIMITS[age_group], AGE_LIMITS[age_group + 1]),
        )
        shared = design.block_share + design.household_share
        own_rho = (design.persistence - shared) / (1 - shared)
        risk = (
            persons.pop("block_risk").to_numpy()
            + rng.normal(0, np.sqrt(design.household_share), len(members))[household]
            + np.sqrt(1 - shared) * autoregression(own_rho, PACKAGES, count, rng)
        )
        reluctance = autoregression(_PARTICIPATION_PERSISTENCE, PACKAGES, count, rng)
        responds = rng.random((PACKAGES, len(members)))[:, household] >= design.nonresponse
        return _Cohort(persons, risk, reluctance, responds)

    def _interview(self, cohort: _Cohort, wave: int, quarter: int) -> pd.DataFrame:
        persons = cohort.persons
        group = persons["district"], persons["female"], persons["age_group"]
        active = cohort.reluctance[wave] < ndtri(self.groups.participation[quarter])[group]
        at_risk = cohort.risk[wave] < ndtri(self.groups.unemployment[quarter])[group]
        answers = persons.assign(wave=wave + 1, labour_force=active, unemployed=active & at_risk)
        return answers.iloc[np.flatnonzero(cohort.responds[wave])]
