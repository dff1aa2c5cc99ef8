"""Simulated input, for the demo and the examples."""

from pathlib import PurePosixPath

from pydantic import Field

from panelsae.config.base import Settings
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.periods import parse_period

# The first period of person records, how many there are unless asked, and further tables.
SCENARIOS: dict[str, tuple[str | None, int, list[str]]] = {
    "demo": ("2011Q1", 13, ["auxiliary.csv"]),
    "national": ("2020Q1", 20, ["auxiliary.csv"]),
    "subdistricts": (None, 0, ["auxiliary.csv", "direct.csv"]),
    "susenas": ("2015H1", 2, ["subdistricts.csv", "poverty_lines.csv"]),
}


class SimulationSettings(Settings):
    """Write simulated input files before the run. Never set this in a real project."""

    scenario: str = Field(description=f"Which survey to simulate: {', '.join(SCENARIOS)}.")
    seed: int = Field(default=0, ge=0, description="The same seed gives the same files.")
    folder: str = Field(default="results/simulated", description="Where the files go.")
    periods: int | None = Field(
        default=None, ge=1, le=400, description="How many periods. Default: the scenario's own."
    )
    area_scale: float = Field(
        default=1, gt=0, le=100, description="Multiplies the number of areas."
    )
    sample_scale: float = Field(
        default=1, gt=0, le=100, description="Multiplies each area's sample."
    )
    group_spread: float = Field(
        default=0,
        ge=0,
        le=1,
        description="In a labour force survey, how far areas differ in participation and in the "
        "gaps between groups, on the logit scale.",
    )

    @property
    def rounds(self) -> dict[str, str]:
        """Each period's file of person records."""
        first, count, _ = self._layout()
        periods = (
            [parse_period(first).shifted(step) for step in range(self.periods or count)]
            if first
            else []
        )
        if self.scenario == "susenas":  # March, then September
            return {
                str(each): f"susenas_{each.year}-{6 * each.part - 3:02}.csv" for each in periods
            }
        return {str(each): f"sakernas_{each}.csv" for each in periods}

    @property
    def files(self) -> list[str]:
        """The paths of all that is simulated, relative to the project folder."""
        names = [
            "areas.csv",
            "areas.geojson",
            "truth.csv",
            *self._layout()[2],
            *self.rounds.values(),
        ]
        return [str(PurePosixPath(self.folder, name)) for name in names]

    def _layout(self) -> tuple[str | None, int, list[str]]:
        if self.scenario not in SCENARIOS:
            cause = f"there is no scenario '{self.scenario}'."
            remedy = f"Choose from {listing(SCENARIOS)}.{suggestion(self.scenario, SCENARIOS)}"
            raise InputError(Problem("config, simulate.scenario", cause, remedy))
        return SCENARIOS[self.scenario]
