"""What a simulated labour force survey is like."""

from dataclasses import dataclass, replace
from typing import Self

from panelsae.config.simulation import SimulationSettings
from panelsae.periods import parse_period

# A household is interviewed in four quarters running, and each quarter one package is renewed.
PACKAGES = 4


@dataclass(frozen=True)
class SurveyDesign:
    """A survey shaped like Sakernas in 2011-14. Spreads are standard deviations.

    The population, on the logit scale of the unemployment rate:
    - `mean_rate`: the districts' average before the shock, in percent.
    - `logit_spread`: lasting differences between districts, `explained` of their variance being
      due to the covariates.
    - `change_spread`, `change_rho`: each district's own stationary AR(1) movement.
    - `shock`: hits all districts in the quarter numbered `shock_quarter`, and then halves each
      quarter.
    - `seasons`: the spreads of the seasonal pattern of all districts, of each province's departure
      from it, and of each district's from its province's.
    - `group_spread`: how far districts differ in their ages, in participation, and in the gaps
      between the sexes and the ages. At 0 they are all alike in these.

    The sample:
    - `districts`: how many in each province. `blocks`: the fewest and most in a district.
    - `persistence`: the correlation, a quarter apart, of a person's latent risk of unemployment.
      At 0.8, about half of the unemployed who stay in the labour force are still unemployed.
    - `block_share`, `household_share`: their parts in that risk's variance.
    - `weight_spread`: of the logarithm of the blocks' weights within a district.
    - `nonresponse`: the chance that a household misses an interview.
    """

    districts: tuple[int, ...] = (26, 8)
    blocks: tuple[int, int] = (8, 23)
    households_per_block: int = 10
    first_period: str = "2011Q1"
    quarters: int = 13
    mean_rate: float = 8.0
    logit_spread: float = 0.3
    explained: float = 0.5
    change_spread: float = 0.12
    change_rho: float = 0.7
    shock: float = 0.3
    shock_quarter: int = 9
    seasons: tuple[float, float, float] = (0.0, 0.0, 0.0)
    group_spread: float = 0.0
    persistence: float = 0.8
    block_share: float = 0.02
    household_share: float = 0.1
    weight_spread: float = 0.3
    nonresponse: float = 0.03

    def __post_init__(self) -> None:
        if not 0 <= self.block_share + self.household_share <= self.persistence <= 1:
            raise ValueError("need 0 <= block_share + household_share <= persistence <= 1")

    @property
    def periods(self) -> list[str]:
        first = parse_period(self.first_period)
        return [str(first.shifted(step)) for step in range(self.quarters)]

    def adjusted(self, settings: SimulationSettings) -> Self:
        """This design at the length and the size that a config asks for."""
        fewest, most = (max(1, round(count * settings.sample_scale)) for count in self.blocks)
        return replace(
            self,
            districts=tuple(max(1, round(count * settings.area_scale)) for count in self.districts),
            blocks=(fewest, most),
            group_spread=settings.group_spread,
            quarters=settings.periods or self.quarters,
        )


DEMO = SurveyDesign()

# 38 provinces of 4 to 38 districts, 514 in all, and about 300,000 persons a quarter.
NATIONAL = SurveyDesign(
    districts=(
        *(23, 33, 19, 12, 11, 17, 10, 15, 7, 7, 6, 27, 35, 5, 38, 8, 9, 10, 22),
        *(14, 14, 13, 10, 5, 15, 13, 24, 17, 6, 6, 11, 10, 7, 6, 9, 4, 8, 8),
    ),
    blocks=(12, 31),
    first_period="2020Q1",
    quarters=20,
)
