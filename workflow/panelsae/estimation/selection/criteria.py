"""A model's maximum-likelihood fit to an indicator, as far as choosing between models needs it."""

import math
from dataclasses import dataclass, replace

from panelsae.artifacts.estimation import GroupFit
from panelsae.estimation.fitting import fit_indicator
from panelsae.estimation.task import Task
from panelsae.models.result import WORKING_RESPONSE


@dataclass(frozen=True)
class MlFit:
    """One fit, or one for each period where the model has no time."""

    fits: list[GroupFit]

    @property
    def of(self) -> str:
        """Criteria compare only between likelihoods of the same data."""
        return f"{self.fits[0].likelihood_of} (n = {self.observations})"

    @property
    def is_exact(self) -> bool:
        """A pseudo-likelihood is that of a working response, which changes with the model."""
        return not self.fits[0].likelihood_of.startswith(WORKING_RESPONSE)

    @property
    def observations(self) -> int:
        return sum(fit.observations for fit in self.fits)

    @property
    def free_parameters(self) -> int:
        return sum(fit.free_parameters for fit in self.fits)

    @property
    def loglik(self) -> float:
        return sum(fit.loglik for fit in self.fits)

    def penalty(self, criterion: str) -> float:
        """What one parameter costs."""
        return math.log(self.observations) if criterion == "bic" else 2.0

    def criterion(self, name: str) -> float:
        return -2 * self.loglik + self.penalty(name) * self.free_parameters

    def wald(self, term: str) -> float:
        """Chi-squared, with one degree of freedom for each fit, where the term has no effect."""
        coefficients = (each for fit in self.fits for each in fit.coefficients)
        return sum((each.estimate / each.se) ** 2 for each in coefficients if each.term == term)


def with_settings(task: Task, **settings: object) -> Task:
    return replace(task, model=task.model.model_copy(update=settings))


def likelihood(task: Task) -> MlFit:
    """By ML: restricted likelihoods do not compare across sets of covariates."""
    off = dict.fromkeys(("averaged", "breaks", "by_size"), False)
    plain = with_settings(task, method="ml", mse="analytic", **off)
    return MlFit(fit_indicator(plain).record.fits)
