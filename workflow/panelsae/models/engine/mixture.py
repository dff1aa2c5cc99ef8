"""The posterior moments of b and v + u, over weighted values of the variances and over breaks."""

from dataclasses import dataclass

import numpy as np

from panelsae.arrays import Floats, chunks, outer, times_transpose
from panelsae.models.effects import StationaryAr1
from panelsae.models.engine.breaks import Jumps
from panelsae.models.engine.clustered_sample import ClusteredErrors
from panelsae.models.engine.likelihood import Likelihood
from panelsae.models.engine.mse import EffectError
from panelsae.models.engine.smoother import Smoother
from panelsae.models.engine.unit_sample import UnitErrors

_COEFFICIENT_ROUNDS = 3
# Of the largest array in one batch of points.
_MOST_NUMBERS = 500_000


@dataclass(frozen=True)
class _Points:
    """The posterior at each of a batch of points.

    root: of the coefficients' covariance, in the sample's basis.
    of_breaks, break_levels: as the smoother's `of_columns` and `levels`, for the breaks' shapes.
    """

    smoother: Smoother
    scale: Floats
    root: Floats
    coefficients: Floats
    effects: Floats
    area_effects: Floats
    jumps: Jumps
    of_breaks: Floats
    break_levels: Floats


class Mixture:
    """`theta` has a row for each point, and all agree on the errors' variances.

    `x` is (areas, T, terms), of the targets, and `shapes` are the breaks'.
    The errors cost the most, so they are summed only if asked for.
    """

    def __init__(
        self,
        likelihood: Likelihood,
        theta: Floats,
        log_weight: Floats,
        x: Floats,
        shapes: Floats,
        with_errors: bool,
    ) -> None:
        sample, self._split = likelihood.sample, len(likelihood.structure.parameters)
        assert isinstance(sample, UnitErrors | ClusteredErrors)
        self._likelihood, self._x, self._shapes = likelihood, x, shapes
        self._sample = sample.reduced(theta[:1, self._split :])
        self._break_totals = self._sample.precision @ shapes
        self._break_information = np.einsum("atk,tk->ak", self._break_totals, shapes)
        if with_errors:
            self._x_in_basis = x @ sample.basis.transform
        self.log_weight = log_weight.copy()
        # Weighted by exp(log_weight - top), where top is the highest so far.
        self._sums: dict[str, Floats] = {}
        top = -np.inf
        numbers = x.shape[0] * x.shape[1] * max(x.shape[1:])
        batches = min(-(-len(theta) * numbers // _MOST_NUMBERS), len(theta))
        for rows in np.array_split(np.arange(len(theta)), batches):
            evidence, points = self._points(theta[rows])
            self.log_weight[rows] += evidence
            if (highest := self.log_weight[rows].max()) > top:
                for each in self._sums.values():
                    each *= np.exp(top - highest)
                top = highest
            weight = np.exp(self.log_weight[rows] - top)
            self._add_means(points, weight)
            if with_errors:
                self._add_errors(points, weight)
        self._total = np.exp(self.log_weight - top).sum()
        self.coefficients, self.effects = self._mean("coefficients"), self._mean("effects")
        self.area_effects = self._mean("area_effects")[:, None] + np.zeros(x.shape[1])
        self.breaks, self.jumps = self._mean("breaks"), self._mean("jumps")

    def errors(self) -> tuple[EffectError, Floats]:
        """Those of v + u, and the coefficients' standard errors."""
        root, shared, conditional = map(self._mean, ("root", "shared", "conditional"))
        spread = self._mean("squares") - outer(self._x @ self.coefficients + self.effects)
        spread -= times_transpose(shared)
        error = EffectError(
            (conditional + conditional.mT) / 2, spread, self._x @ root - shared, root
        )
        return error, np.sqrt(self._mean("coefficient_squares") - self.coefficients**2)

    def _mean(self, name: str) -> Floats:
        return np.asarray(self._sums[name] / self._total)

    def _points(self, theta: Floats) -> tuple[Floats, _Points]:
        """With the log of each one's restricted likelihood, breaks allowed for."""
        likelihood, sample, shapes = self._likelihood, self._sample, self._shapes
        chain = likelihood.structure.chain(theta[:, : self._split])
        if chain is None:  # A single period has no u, which is as good as one of no account.
            chain = StationaryAr1(np.zeros(1), 0.0).chain(theta[:, :1] * [1, 1e-30])
        smoother, members = Smoother(sample, chain), np.zeros(len(theta), dtype=np.intp)
        at = likelihood.profile(smoother.cross, smoother.log_determinant, members)
        scale, root = at.scale[:, None, None], at.coefficient_root

        of_breaks, levels = smoother.solve(self._break_totals), smoother.weighted_exposure @ shapes
        information = self._break_information - smoother.level_variance * levels**2
        information -= np.einsum("atk,batk->bak", self._break_totals, of_breaks)
        information /= scale
        exposure = smoother.exposure
        # The jumps move the coefficients, by `shift` of their unit errors, and those the jumps.
        shift = np.zeros((len(theta), root.shape[-1]))
        for rounds in reversed(range(1 + _COEFFICIENT_ROUNDS * bool(shapes.size))):
            residuals = sample.totals_of(at.residual[..., 0] - np.matvec(root, shift))
            level = smoother.level_variance * np.vecdot(exposure, residuals)[..., None]
            score = residuals @ shapes - np.vecmat(residuals, of_breaks) - level * levels
            jumps = Jumps.given(score / scale, information)
            jumped = jumps.mean @ shapes.T
            if rounds:
                level = smoother.level_variance * np.vecdot(levels, jumps.mean)[..., None]
                left = jumped - np.matvec(of_breaks, jumps.mean) - level * exposure
                shift = -np.vecmat(sample.columns_of(left), root)
        evidence = likelihood.value(at, "reml") + jumps.log_evidence.sum(axis=1)
        residuals -= sample.times(jumped)
        coefficients = at.coefficients + np.matvec(root[:, :-1], shift)
        return evidence - (shift**2).sum(axis=1) / at.scale / 2, _Points(
            smoother,
            at.scale,
            root[:, :-1] * scale**0.5,
            coefficients @ likelihood.sample.basis.transform.T,
            smoother.effects(residuals) + jumped,
            smoother.area_gain[..., 0] * np.vecdot(exposure, residuals),
            jumps,
            of_breaks,
            levels,
        )

    def _add(self, weight: Floats, **values: Floats) -> None:
        for name, each in values.items():
            self._sums[name] = self._sums.get(name, 0) + np.tensordot(weight, each, 1)

    def _add_means(self, points: _Points, weight: Floats) -> None:
        self._add(
            weight,
            coefficients=points.coefficients,
            effects=points.effects,
            area_effects=points.area_effects,
            breaks=points.jumps.probability,
            jumps=points.jumps.mean,
        )

    def _add_errors(self, points: _Points, weight: Floats) -> None:
        """`squares` are second moments about zero, of each area's eta."""
        smoother, jumps, (areas, periods, terms) = points.smoother, points.jumps, self._x.shape
        root = self._likelihood.sample.basis.transform @ points.root
        self._add(
            weight, root=root, coefficient_squares=points.coefficients**2 + np.vecdot(root, root)
        )
        widths = {"conditional": periods, "squares": periods, "shared": terms}
        for name in widths.keys() - self._sums.keys():
            self._sums[name] = np.zeros((areas, periods, widths[name]))
        conditional, squares, mean_shared = (self._sums[name] for name in widths)

        of_series, *of_level = smoother.covariance()
        # Breaks exclude each other, so the jumps' covariance is a diagonal less an outer product.
        jumped = jumps.mean @ self._shapes.T
        missed = (jumped - smoother.effects(self._sample.times(jumped)))[..., None]
        scale = (weight * points.scale)[:, None, None, None]
        left = np.concatenate([scale * of_level[0], -weight[:, None, None, None] * missed], axis=-1)
        left, right = map(_side_by_side, (left, np.concatenate([of_level[1], missed], axis=-1)))
        regression = points.coefficients @ self._x.reshape(-1, terms).T
        eta = (regression.reshape(points.effects.shape) + points.effects)[..., None]
        # Each factor of a product takes the root of its point's weight.
        share = np.sqrt(weight)[:, None, None]
        sizes, eta = (share * np.sqrt(jumps.square))[:, :, None], share[..., None] * eta

        for chunk in chunks(areas, len(weight) * periods * max(periods, terms)):
            part = np.s_[:, chunk]
            gain = smoother.gain[part][..., None]
            exposure = self._shapes - points.of_breaks[part]
            exposure -= gain * points.break_levels[part][:, :, None]
            exposure *= sizes[part]
            shared = self._x_in_basis[chunk] - smoother.of_columns[part][..., :-1]
            shared -= gain * smoother.levels[part][:, :, None, :-1]
            rows = shared.reshape(len(weight), -1, terms) @ (share * points.root)
            shared = rows.reshape(shared.shape)
            conditional[chunk] += left[chunk] @ right[chunk].mT
            spreads = times_transpose(np.concatenate([shared, eta[part]], axis=-1))
            owns = times_transpose(exposure) + scale * of_series[part]
            conditional[chunk] += owns.sum(axis=0)
            squares[chunk] += spreads.sum(axis=0)
            mean_shared[chunk] += (share[..., None] * shared).sum(axis=0)


def _side_by_side(columns: Floats) -> Floats:
    """Of all points, so that one product sums over them: (areas, T, points x columns)."""
    return np.moveaxis(columns, 0, 2).reshape(*columns.shape[1:3], -1)
