"""Varying coefficients, both as an effect structure for the engine and in state-space form."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion
from panelsae.models.area_data import AreaData
from panelsae.models.arrays import Floats, outer
from panelsae.models.catalogue.state_space import Movement
from panelsae.models.effects import (
    Ar1FromZero,
    AreaEffect,
    EffectStructure,
    Spread,
    StationaryAr1,
)
from panelsae.models.state_space.kalman import System

_INTERCEPT = "Intercept"


@dataclass(frozen=True)
class _Coefficient:
    """One varying term. `values` is its covariate, and `own` its slice of theta."""

    term: str
    movement: Movement
    values: Floats
    effects: EffectStructure
    own: slice

    def named(self, parameter: str) -> str:
        return parameter if self.term == _INTERCEPT else f"{parameter}[{self.term}]"


class VaryingCoefficients(EffectStructure):
    """G sums, over the varying terms, x x' times the covariance of that term's coefficient."""

    def __init__(self, areas: AreaData, chosen: Mapping[str, Movement], rho: float | None) -> None:
        self._times, self._multiplier = areas.grid.times, areas.multiplier
        self._coefficients: list[_Coefficient] = []
        self.parameters = ()
        for index, movement in _movements(areas, chosen):
            effects = {
                "by_area": AreaEffect(self._times),
                "mean_reverting": StationaryAr1(self._times, rho),
                "random_walk": Ar1FromZero(self._times, 1.0),
            }[movement]
            own = slice(len(self.parameters), len(self.parameters) + len(effects.parameters))
            each = _Coefficient(areas.terms[index], movement, areas.x[..., index], effects, own)
            self._coefficients.append(each)
            self.parameters += tuple(
                replace(p, name=each.named(p.name)) for p in effects.parameters
            )
        if not self._coefficients:
            remedy = "Let one vary, as in coefficients: {Intercept: mean_reverting}."
            raise InputError(Problem("model state_space", "every coefficient is fixed", remedy))

    @property
    def terms(self) -> list[str]:
        return [each.term for each in self._coefficients]

    def covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        areas, periods = self._multiplier.shape
        total = np.zeros((len(theta), areas, periods, periods))
        derivatives = np.empty((len(theta), areas, len(self.parameters), periods, periods))
        for each in self._coefficients:
            covariance, slopes = each.effects.covariance(theta[:, each.own])
            products = outer(each.values)
            total += covariance * products
            np.multiply(slopes, products[:, None], out=derivatives[:, :, each.own])
        return total, derivatives

    def starts(self, spread: Spread) -> Floats:
        parts = []
        for each in self._coefficients:
            share = 1 / (len(self._coefficients) * np.mean(each.values**2))
            parts.append(each.effects.starts(Spread(spread.between * share, spread.within * share)))
        rows = max(map(len, parts))
        return np.hstack([np.broadcast_to(part, (rows, part.shape[1])) for part in parts])

    def report(self, theta: Floats, scale: float) -> dict[str, float]:
        return {
            each.named(name): value
            for each in self._coefficients
            for name, value in each.effects.report(theta[each.own], scale).items()
        }

    def system(self, theta: Floats) -> System:
        """The state holds, for each term, its coefficient and that one's area mean, less b."""
        gaps, size = np.diff(self._times), 2 * len(self._coefficients)
        transition = np.tile(np.eye(size), (len(self._times), 1, 1))
        noise, loading = np.zeros_like(transition), np.zeros((*self._multiplier.shape, size))
        for j, each in zip(range(0, size, 2), self._coefficients, strict=True):
            own = theta[each.own]
            loading[..., j] = each.values * self._multiplier
            noise[0, j : j + 2, j : j + 2] = own[0]
            if each.movement == "random_walk":
                noise[:, j, j] += own[1] * np.append(1, gaps)
            elif each.movement == "mean_reverting":
                kept = each.effects.report(own, 1.0)["rho"] ** gaps
                transition[1:, j, j], transition[1:, j, j + 1] = kept, 1 - kept
                noise[:, j, j] += own[1] * np.append(1, 1 - kept**2)
        return System(transition, noise, loading)


def _movements(areas: AreaData, chosen: Mapping[str, Movement]) -> Iterator[tuple[int, Movement]]:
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
            yield index, movement
