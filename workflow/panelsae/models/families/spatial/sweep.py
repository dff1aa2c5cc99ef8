"""The sums over all areas that each area's MSE needs, from sparse solves, some areas at a time.

In the terms of `covariance`, area i has the column k = K e_i, and j = e_i - D k, the weights of
the area effects in its error. For each parameter a, V_a times its error's weights is, outside
its own block, a direction in each area times a coefficient c_a: G_a j for a spatial parameter,
and -k for one of U. No array here is areas by areas.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from panelsae.arrays import Floats, Indices
from panelsae.models.families.spatial.covariance import SPATIAL_PARAMETERS, SpatialCovariance
from panelsae.models.families.spatial.probes import COLUMNS, Probes, alone, in_columns, packed

_MANY_AREAS = 1000
_FADED = 1e-4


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
    parts: list[tuple[Indices, Sweep]] = []
    pending = np.ones(size, dtype=bool)
    for probes, reach in _shared_columns(covariance):
        solves = _solves(covariance, probes)
        parts.append((probes.areas, _sums(covariance, probes, solves, along, overlap)))
        # An area that has not faded within reach may have spoiled all in its column.
        spoiled = probes.columns[_share_beyond(probes, solves, reach) > _FADED]
        pending[probes.areas] = np.isin(probes.columns, spoiled)
    for probes in alone(np.flatnonzero(pending)):
        solves = _solves(covariance, probes)
        parts.append((probes.areas, _sums(covariance, probes, solves, along, overlap)))
    whole = {name: np.empty((*part.shape[:-1], size)) for name, part in vars(parts[0][1]).items()}
    for areas, sums in parts:
        for name, part in vars(sums).items():
            whole[name][..., areas] = part
    return Sweep(**whole)


class _Solves(NamedTuple):
    unit: Floats
    m: Floats  # M^-1 e
    bent: Floats  # Q_rho m
    spread: Floats  # Q^-1 Q_rho m
    prior: Floats  # Q^-1 e


def _solves(covariance: SpatialCovariance, probes: Probes) -> _Solves:
    sar, unit = covariance.sar, probes.unit(len(covariance.precision))
    m = covariance.system.solve(unit)
    bent = sar.slope @ m
    return _Solves(unit, m, bent, sar.spread(bent), sar.spread(unit))


def _shared_columns(covariance: SpatialCovariance) -> Iterator[tuple[Probes, int]]:
    """None for few areas, nor where a sample of them reaches over much of the map."""
    size, links = len(covariance.precision), covariance.sar.proximity.linear
    if size < _MANY_AREAS or isinstance(links, np.ndarray):
        return
    graph = (sparse.csr_array(links) > 0).astype(float)
    sample = in_columns(graph, np.linspace(0, size - 1, COLUMNS, dtype=np.intp), np.arange(COLUMNS))
    solves, reach = _solves(covariance, sample), 1
    while _share_beyond(sample, solves, reach).max() > _FADED / 10:
        reach += 1
    if sample.sums((sample.steps <= reach).astype(float)).mean() < size / 4:
        yield from ((probes, reach) for probes in packed(graph, reach))


def _share_beyond(probes: Probes, solves: _Solves, reach: int) -> Floats:
    """For each area, the largest share of a solve's squares that lies `reach` or more away."""
    is_far = probes.steps >= reach
    squares = (each**2 for each in (solves.m, solves.spread, solves.prior))
    shares = [
        probes.sums(each * is_far) / np.maximum(probes.sums(each), 1e-300) for each in squares
    ]
    return np.asarray(np.max(shares, axis=0))


def _sums(
    covariance: SpatialCovariance, probes: Probes, solves: _Solves, along: Floats, overlap: Floats
) -> Sweep:
    sar, sigma2, solve = covariance.sar, covariance.sigma2, covariance.system.solve
    areas, own = probes.areas, (probes.areas, probes.columns)

    def dots(left: Floats, right: Floats) -> Floats:
        return probes.sums(left * right)

    # j = Q m, so that G_a j needs no solve for sigma2_v, and one for rho.
    unit, m, bent, spread, prior = solves
    over_time = [-sigma2 * m] * (len(along) - SPATIAL_PARAMETERS)
    coefficients = [m, -sigma2 * spread, *over_time]
    q = [weight[:, None] * c for weight, c in zip(along, coefficients, strict=True)]
    solved = [solve(column) for column in q]
    distant = np.empty((len(q), len(q), len(areas)))
    for a, b in zip(*np.triu_indices(len(q)), strict=True):
        direct = dots(overlap[a, b][:, None] * coefficients[a], coefficients[b])
        distant[a, b] = distant[b, a] = direct - sigma2 * dots(q[a], solved[b])
    # Q G_b e_i, for the two spatial parameters.
    targets = (unit, -sigma2 * (sar.slope @ prior))
    traces = np.array([[dots(left, right) for right in targets] for left in solved[:2]])
    return Sweep(
        conditional=sigma2 * m[own],
        own=np.array([c[own] for c in coefficients]),
        carried=np.array([sigma2 * dots(m, column) for column in q]),
        distant=distant,
        slopes=np.array([m[own] - sigma2 * dots(m, q[0]), -sigma2 * dots(m, bent)]),
        mixed_curvature=-dots(m, bent),
        rho_curvature=2 * sigma2 * (dots(bent, spread) - dots(m, sar.proximity.quadratic @ m)),
        traces=traces * covariance.precision[areas],
    )
