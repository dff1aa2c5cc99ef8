"""A fitted SAR model, with or without effects over time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from panelsae.arrays import Floats, diagonal, square_root, times_transpose
from panelsae.errors import listing
from panelsae.models.effects import EffectStructure
from panelsae.models.engine.driver import Summary
from panelsae.models.families.area_linear import FittedAreas
from panelsae.models.families.spatial.coordinates import SarCoordinates
from panelsae.models.families.spatial.likelihood import SpatialModel
from panelsae.models.families.spatial.mse import spatial_error
from panelsae.models.families.spatial.proximity import (
    Proximity,
    check_linked,
    graph_notes,
    read_weights,
)
from panelsae.models.families.spatial.synthetic import LeftOut
from panelsae.models.inputs.area_data import AreaData
from panelsae.models.inputs.columns import numbered, numbers
from panelsae.models.inputs.formula import parse_formula
from panelsae.models.request import FitRequest
from panelsae.models.scales import ResponseScale
from panelsae.prediction import Prediction

# Replicates are refitted one by one, so a batch only sets how finely workers share them.
_REPLICATE_NUMBERS = 100_000


def without_zero_variances(request: FitRequest) -> FitRequest:
    data, response = numbered(request.data, "data"), parse_formula(request.formula).response
    y, variance = (numbers(data, name, "data", missing=True) for name in (response, "variance"))
    unusable = np.isnan(variance) | (variance == 0)
    return replace(request, data=data.assign(**{response: np.where(unusable, np.nan, y)}))


class SpatialAreas(FittedAreas):
    """`series` are the effects over time. `synthetic` leaves unsampled areas out of W."""

    replicate_size = _REPLICATE_NUMBERS

    def __init__(
        self,
        areas: AreaData,
        scale: ResponseScale,
        request: FitRequest,
        series: EffectStructure | None,
        *,
        spatial_rho: float | None,
        bias_term: bool,
        synthetic: bool,
    ) -> None:
        self.data, self.scale = areas, scale
        sampled = np.asarray(areas.sampled.any(axis=1))
        left_out = ~sampled & synthetic
        weights = read_weights(request.neighbours, areas.grid, left_out)
        check_linked(weights, sampled)
        self._model = model = SpatialModel(
            areas, Proximity(weights), series, spatial_rho, request.method
        )
        self._coordinates = SarCoordinates(model)
        self._theta, self._record = self._coordinates.estimate()
        self._state = state = model.state(self._theta, areas.y)
        covariance, self.regression = state.covariance, areas.x @ state.coefficients
        self.area_effect = covariance.in_cells(covariance.area_effects(state.residuals))[..., 0]
        self.effects = covariance.effects(state.residuals)[..., 0]

        error = spatial_error(model, self._theta, state, bias_term=bias_term)
        self._left_out = LeftOut(left_out, state) if left_out.any() else None
        if self._left_out:
            error = self._left_out.corrected(error)
        self.conditional = np.maximum(diagonal(error.conditional), 0)
        within = error.conditional + error.estimation + times_transpose(error.shared)
        self.analytic = Prediction(areas.grid, self.regression + self.effects, within, error.shared)

        self._notes = graph_notes(weights, areas.grid, left_out)
        if request.mse == "analytic" and error.uncorrected.any():
            codes = listing(areas.grid.places[error.uncorrected])
            self._notes.append(
                f"The MSE's bias term is too large to trust, and is left out, for {codes}."
            )

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        return np.stack([self._replicate_error(generator) for generator in generators])

    def summary(self) -> Summary:
        model, state = self._model, self._state
        return Summary(
            self.data.terms,
            state.coefficients,
            np.linalg.norm(state.coefficient_root, axis=1),
            model.report(self._theta),
            state.value(model.method),
            state.value("ml"),
            self.scale.likelihood_of,
            len(self.data.terms) + int(model.free.sum()),
            self._record,
            tuple(self._notes),
        )

    @cached_property
    def _roots(self) -> tuple[Floats, Floats]:
        return square_root(self._state.covariance.series), square_root(self.data.covariance)

    def _replicate_error(self, generator: np.random.Generator) -> Floats:
        covariance, shape = self._state.covariance, self.data.grid.shape
        series_root, error_root = self._roots
        innovations = generator.normal(0, covariance.sigma2**0.5, shape[0])
        area_effects = covariance.sar.filter.solve(innovations)
        if self._left_out:
            area_effects = self._left_out.redrawn(area_effects, generator)
        truth = self.regression + covariance.loading * area_effects[:, None]
        truth += np.matvec(series_root, generator.standard_normal(shape))
        y = truth + np.matvec(error_root, generator.standard_normal(shape))
        return self._coordinates.refitted(y, self._theta) - truth
