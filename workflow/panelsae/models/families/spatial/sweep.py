"""The sums over all areas that each area's MSE needs, from sparse solves, some areas at a time.

In the terms of `covariance`, area i has the column k = K e_i, and j = e_i - D k, the weights of
the area effects in its error. For each parameter a, V_a times its error's weights is, outside
its own block, a direction in each area times a coefficient c_a: G_a j for a spatial parameter,
and -k for one of U. No array here is areas by areas.
"""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, Indices
from panelsae.models.families.spatial.covariance import SPATIAL_PARAMETERS, SpatialCovariance

_BLOCK = 32


@dataclass(frozen=True)
class Sweep:
    """Areas are the last axis; a and b are parameters, and q_a = F' (directions_a c_a)."""

    conditional: Floats  # K_ii
    own: Floats  # (a,): the area's own entry of c_a
    carried: Floats  # (a,): k' q_a
    distant: Floats  # (a, b): the product in V^-1 of directions_a c_a and directions_b c_b
    slopes: Floats  # (2,): j' G_a j
    mixed_curvature: Floats  # j' (d2 G / d sigma2_v d rho) j
    rho_curvature: Floats  # j' (d2 G / d rho^2) j
    traces: Floats  # (2, 2): the area's share of tr(V^-1 V_a V^-1 V_b)


def directions_of(covariance: SpatialCovariance) -> Floats:
    """(parameters, areas, periods): Z's columns for a spatial parameter, U_a F for one of U."""
    over_time = np.matvec(covariance.series_slopes, covariance.weights)
    return np.stack([covariance.loading] * SPATIAL_PARAMETERS + [*over_time])


def sweep(covariance: SpatialCovariance) -> Sweep:
    directions = directions_of(covariance)
    along = np.vecdot(directions, covariance.weights)
    overlap = np.einsum("ait,bit->abi", directions, np.matvec(covariance.block_inverse, directions))
    size = len(covariance.precision)
    blocks = [
        vars(_sweep_block(covariance, np.arange(first, min(first + _BLOCK, size)), along, overlap))
        for first in range(0, size, _BLOCK)
    ]
    return Sweep(**{name: np.concatenate([b[name] for b in blocks], -1) for name in blocks[0]})


def _sweep_block(
    covariance: SpatialCovariance, areas: Indices, along: Floats, overlap: Floats
) -> Sweep:
    sar, sigma2, solve = covariance.sar, covariance.sigma2, covariance.system.solve
    own = (areas, np.arange(len(areas)))
    unit = np.zeros((len(covariance.precision), len(areas)))
    unit[own] = 1
    # j = Q m, so that G_a j needs no solve for sigma2_v, and one for rho.
    m = solve(unit)
    bent = sar.slope @ m
    spread = sar.spread(bent)
    over_time = [-sigma2 * m] * (len(along) - SPATIAL_PARAMETERS)
    coefficients = [m, -sigma2 * spread, *over_time]
    q = [weight[:, None] * c for weight, c in zip(along, coefficients, strict=True)]
    solved = [solve(column) for column in q]
    distant = np.empty((len(q), len(q), len(areas)))
    for a, b in zip(*np.triu_indices(len(q)), strict=True):
        direct = overlap[a, b] @ (coefficients[a] * coefficients[b])
        distant[a, b] = distant[b, a] = direct - sigma2 * _dots(q[a], solved[b])
    # Q G_b e_i, for the two spatial parameters.
    targets = (unit, -sigma2 * (sar.slope @ sar.spread(unit)))
    traces = np.array([[_dots(left, right) for right in targets] for left in solved[:2]])
    return Sweep(
        conditional=sigma2 * m[own],
        own=np.array([c[own] for c in coefficients]),
        carried=np.array([sigma2 * _dots(m, column) for column in q]),
        distant=distant,
        slopes=np.array([m[own] - sigma2 * _dots(m, q[0]), -sigma2 * _dots(m, bent)]),
        mixed_curvature=-_dots(m, bent),
        rho_curvature=2 * sigma2 * (_dots(bent, spread) - _dots(m, sar.proximity.quadratic @ m)),
        traces=traces * covariance.precision[areas],
    )


def _dots(left: Floats, right: Floats) -> Floats:
    dots: Floats = np.einsum("ac,ac->c", left, right)
    return dots
