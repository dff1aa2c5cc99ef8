"""Varying coefficients, both as an effect structure for the engine and in state-space form."""

from collections.abc import Iterator, Mapping

import numpy as np

from panelsae.arrays import Floats
from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion
from panelsae.models.effects import (
    Ar1FromZero,
    AreaEffect,
    StationaryAr1,
    Summand,
    SumOfEffects,
)
from panelsae.models.families.state_space.kalman import System
from panelsae.models.inputs.area_data import AreaData

_INTERCEPT = "Intercept"


class VaryingCoefficients(SumOfEffects):
    """G sums, over the varying terms, x x' times the covariance of that term's coefficient."""

    def __init__(self, areas: AreaData, chosen: Mapping[str, str], rho: float | None) -> None:
        self._times, self._multiplier = areas.grid.times, areas.multiplier
        self.movements = dict(_movements(areas, chosen))
        if not self.movements:
            remedy = "Let one vary, as in coefficients: {Intercept: mean_reverting}."
            raise InputError(Problem("model state_space", "every coefficient is fixed", remedy))
        structures = {
            "by_area": AreaEffect(self._times),
            "mean_reverting": StationaryAr1(self._times, rho),
            "random_walk": Ar1FromZero(self._times, 1.0),
        }
        self._values = [areas.x[..., areas.terms.index(term)] for term in self.movements]
        super().__init__(
            *(
                Summand(structures[movement], values, f"[{term}]" * (term != _INTERCEPT))
                for (term, movement), values in zip(
                    self.movements.items(), self._values, strict=True
                )
            )
        )

    def system(self, theta: Floats) -> System:
        """The state holds, for each term, its coefficient and that one's area mean, less b."""
        gaps, size = np.diff(self._times), 2 * len(self.movements)
        transition = np.tile(np.eye(size), (len(self._times), 1, 1))
        noise, loading = np.zeros_like(transition), np.zeros((*self._multiplier.shape, size))
        for at, movement in enumerate(self.movements.values()):
            j, own = 2 * at, theta[self.spans[at]]
            loading[..., j] = self._values[at] * self._multiplier
            noise[0, j : j + 2, j : j + 2] = own[0]
            if movement == "random_walk":
                noise[:, j, j] += own[1] * np.append(1, gaps)
            elif movement == "mean_reverting":
                kept = self.summands[at].structure.report(own, 1.0)["rho"] ** gaps
                transition[1:, j, j], transition[1:, j, j + 1] = kept, 1 - kept
                noise[:, j, j] += own[1] * np.append(1, 1 - kept**2)
        return System(transition, noise, loading)


def _movements(areas: AreaData, chosen: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    raise_problems(
        Problem(
            "model state_space, option coefficients",
            f"the formula has no term '{term}'.{suggestion(term, areas.terms)}",
            f"Name some of: {listing(areas.terms, 20)}.",
        )
        for term in chosen
        if term not in areas.terms
    )
    for index, term in enumerate(areas.terms):
        is_dummy = term != _INTERCEPT and np.isin(areas.x[..., index], (0, 1)).all()
        movement = chosen.get(term, "fixed" if is_dummy else "mean_reverting")
        if movement != "fixed":
            yield term, movement
