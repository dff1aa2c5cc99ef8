"""The Kalman filter and smoother for one observation a period, in all areas at once.

The recursions are those of Durbin and Koopman (2012), chapter 4.
"""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, outer


@dataclass(frozen=True)
class System:
    """state[t] = transition[t] state[t - 1] + noise[t], from zero; y = loading' state + e."""

    transition: Floats  # (T, states, states)
    noise: Floats  # (T, states, states), covariances
    loading: Floats  # (areas, T, states)


@dataclass(frozen=True)
class Filtered:
    """The filter's run over several series at once, which lie on the last axis.

    Axes start with area and period. `precision` is the inverse variance of `innovation`, and zero
    where nothing is observed. `state` and `covariance` follow the period's update.
    """

    state: Floats
    covariance: Floats
    innovation: Floats
    precision: Floats
    gain: Floats


def kalman_filter(system: System, series: Floats, variance: Floats) -> Filtered:
    """`series` is (areas, T, columns); a `variance` of zero marks a missing observation."""
    areas, periods, states = system.loading.shape
    state, covariance = (
        np.zeros((areas, states, series.shape[2])),
        np.zeros((areas, states, states)),
    )
    steps = []
    for t in range(periods):
        transition, loading, observed = (
            system.transition[t],
            system.loading[:, t],
            variance[:, t] > 0,
        )
        state = transition @ state
        covariance = transition @ covariance @ transition.T + system.noise[t]
        shared = np.matvec(covariance, loading)
        precision = observed / np.where(observed, np.vecdot(loading, shared) + variance[:, t], 1)
        innovation, gain = series[:, t] - np.vecmat(loading, state), shared * precision[:, None]
        state = state + gain[..., None] * innovation[:, None]
        covariance = covariance - outer(shared) * precision[:, None, None]
        steps.append((state, covariance, innovation, precision, gain))
    return Filtered(*(np.stack(part, axis=1) for part in zip(*steps, strict=True)))


def kalman_smoother(system: System, filtered: Filtered) -> Floats:
    """The states given all periods. It inverts nothing, so zero variances do no harm."""
    smoothed = np.empty_like(filtered.state)
    later = np.zeros_like(smoothed[:, 0])
    for t in reversed(range(smoothed.shape[1])):
        smoothed[:, t] = filtered.state[:, t] + filtered.covariance[:, t] @ later
        news = filtered.precision[:, t, None] * filtered.innovation[:, t]
        news -= np.vecmat(filtered.gain[:, t], later)
        later = system.transition[t].T @ (later + system.loading[:, t, :, None] * news[:, None])
    return smoothed
