"""Backward elimination of covariates, by an information criterion or by p-value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy import special

from panelsae.artifacts.estimation import SelectionStep
from panelsae.estimation.covariates import column_name
from panelsae.estimation.selection.criteria import MlFit


@dataclass(frozen=True)
class Elimination:
    kept: list[str]
    steps: list[SelectionStep]
    starting_criterion: float
    approximate: bool


def eliminate(
    candidates: Sequence[str], fit: Callable[[tuple[str, ...]], MlFit], criterion: str
) -> Elimination:
    """`fit` gives the likelihood with some of the candidates, and should remember its answers.

    AIC and BIC stop at the first step that does not lower them. By p-value every covariate leaves
    in turn, and the step with the lowest AIC wins (Apriliansyah and Wulansari, 2021).
    """
    remaining = tuple(candidates)
    exact = fit(remaining).is_exact
    path = [fit(remaining).criterion(criterion) if exact else 0.0]
    trials: list[SelectionStep] = []
    while remaining:
        current = fit(remaining)
        wald = {name: current.wald(column_name(name)) for name in remaining}
        tried = remaining if exact and criterion != "p_value" else [min(wald, key=wald.__getitem__)]
        # Without a likelihood, the Wald statistic stands in for the loss in deviance.
        saving = current.penalty(criterion) * len(current.fits)
        without = {
            name: fit(_less(remaining, name)).criterion(criterion)
            if exact
            else path[-1] + wald[name] - saving
            for name in tried
        }
        weakest = min(without, key=without.__getitem__)
        trials.append(_step(weakest, wald[weakest], len(current.fits), without[weakest]))
        path.append(without[weakest])
        if criterion != "p_value" and path[-1] >= path[-2]:
            break
        remaining = _less(remaining, weakest)
    best = path.index(min(path))
    steps = [step.model_copy(update={"dropped": i < best}) for i, step in enumerate(trials)]
    dropped = {step.covariate for step in steps if step.dropped}
    return Elimination(
        [name for name in candidates if name not in dropped], steps, path[0], not exact
    )


def _less(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in names if other != name)


def _step(name: str, wald: float, degrees: int, criterion: float) -> SelectionStep:
    return SelectionStep(
        stage="elimination",
        covariate=name,
        dropped=False,
        value=wald**0.5,
        p_value=float(special.chdtrc(degrees, wald)),
        criterion=criterion,
    )
