"""The REML or ML likelihood of a SAR model."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Flags, Floats
from panelsae.models.effects import RHO_LIMIT, EffectStructure, Parameter
from panelsae.models.families.spatial.covariance import SPATIAL_PARAMETERS, SpatialCovariance
from panelsae.models.families.spatial.proximity import Proximity
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.request import Method


class SpatialState:
    """The generalised least-squares fit to `y`, on the grid, under one covariance.

    whitened: x @ coefficient_root, whose columns are orthonormal in V^-1.
    solved: V^-1 times `whitened` and then the residuals.
    """

    def __init__(self, areas: AreaData, covariance: SpatialCovariance, y: Floats) -> None:
        self.covariance, basis = covariance, areas.basis
        centre, centred = basis.centre(y[areas.sampled])
        columns = np.zeros((*y.shape, len(centre) + 1))
        columns[areas.sampled] = np.column_stack([basis.columns, centred])
        solved = covariance.solve(columns)
        cross = summed(columns, solved)
        factor = np.linalg.cholesky(cross[:-1, :-1])
        root = np.linalg.inv(factor).T
        shift = root @ (root.T @ cross[:-1, -1])
        self.coefficients = basis.transform @ (centre + shift)
        self.coefficient_root = basis.transform @ root
        self.whitened = areas.x @ self.coefficient_root
        self.residuals = columns @ np.append(-shift, 1)[:, None]
        solved_residuals = solved @ np.append(-shift, 1)[:, None]
        self.solved = np.concatenate([solved[..., :-1] @ root, solved_residuals], axis=2)
        self._deviance = (
            len(centred) * np.log(2 * np.pi)
            + covariance.log_determinant
            + np.vdot(self.residuals, solved_residuals)
        )
        self._restriction = 2 * np.log(np.diag(factor) / np.sqrt(2 * np.pi)).sum()
        self._restriction += basis.log_determinant

    def value(self, method: Method) -> float:
        return float(-(self._deviance + self._restriction * (method == "reml")) / 2)

    def gradient_and_curvature(self, method: Method) -> tuple[Floats, Floats]:
        """The score, and the average information."""
        explained = self.solved if method == "reml" else self.solved[..., -1:]
        slopes = self.covariance.slopes_times(explained)
        gradient = (slopes * explained).sum(axis=(1, 2, 3))
        gradient -= self.covariance.log_determinant_slopes()
        working = np.moveaxis(slopes[..., -1], 0, -1)
        absorbed = summed(self.solved[..., :-1], working)
        curvature = summed(working, self.covariance.solve(working)) - absorbed.T @ absorbed
        return gradient / 2, (curvature + curvature.T) / 4


@dataclass(frozen=True)
class SpatialModel:
    """`areas` is on the model's scale. A given `spatial_rho` is held by bounds that meet."""

    areas: AreaData
    proximity: Proximity
    series: EffectStructure | None
    spatial_rho: float | None
    method: Method

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        bounds = (-RHO_LIMIT, RHO_LIMIT) if self.spatial_rho is None else (self.spatial_rho,) * 2
        over_time = self.series.parameters[1:] if self.series else ()
        return (Parameter("sigma2_v"), Parameter("spatial_rho", *bounds), *over_time)

    @property
    def free(self) -> Flags:
        return np.array([parameter.lower < parameter.upper for parameter in self.parameters])

    @property
    def correlations(self) -> Flags:
        return np.array([not parameter.is_variance for parameter in self.parameters])

    def state(self, theta: Floats, y: Floats) -> SpatialState:
        covariance = SpatialCovariance(self.areas, self.proximity, self.series, theta)
        return SpatialState(self.areas, covariance, y)

    def report(self, theta: Floats) -> dict[str, float]:
        own = np.append(theta[0], theta[SPATIAL_PARAMETERS:])
        values = self.series.report(own, 1) if self.series else {"sigma2_v": float(theta[0])}
        return {**values, "spatial_rho": float(theta[1])}


def summed(left: Floats, right: Floats) -> Floats:
    """left' right, for columns on the grid."""
    return left.reshape(-1, left.shape[-1]).T @ right.reshape(-1, right.shape[-1])
