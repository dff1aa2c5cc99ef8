"""Meet a target over each year, by an adjustment that moves smoothly (Denton 1971)."""

import numpy as np

from panelsae.arrays import Flags, Floats, divide
from panelsae.cells import Grid
from panelsae.intervals import Range
from panelsae.periods import parse_period

_MET = 1e-9


def year_windows(grid: Grid) -> Flags:
    """(windows, cells): each calendar year, and the last twelve months for an unfinished one.

    A first year that the series joins late has none: its mean would be as noisy as a period's.
    """
    periods = [parse_period(label) for label in grid.keys(np.arange(grid.shape[1]))["period"]]
    first, last, times = periods[0], periods[-1], grid.times
    years = np.array([period.year for period in periods])
    windows = [years == year for year in range(first.year + (first.part > 1), last.year)]
    windows.append(times > last.ordinal - last.per_year)
    group = _groups(grid)
    return np.array([window & (group == each) for window in windows for each in np.unique(group)])


def smooth_transfer(grid: Grid, sizes: Floats, reach: Floats) -> Floats:
    """For each place, the matrix that turns its gaps into moves with the same yearly means.

    sizes: each cell's weight in its year, and 0 where it has no target.
    reach: how far a cell moves for one unit of the adjustment, whose steps are made least.
    """
    windows, roughness = year_windows(grid), _roughness(grid)
    means = windows * sizes[:, None]
    means = divide(means, means.sum(axis=2, keepdims=True), otherwise=0.0)
    reach = divide(reach, reach.max(axis=1, keepdims=True), otherwise=0.0) * (sizes > 0)
    cells, effects = grid.shape[1], means * reach[:, None]
    system = np.zeros((len(sizes), cells + len(windows), cells + len(windows)))
    system[:, :cells, :cells] = roughness
    system[:, cells:, :cells], system[:, :cells, cells:] = effects, effects.mT
    # A window can lack targets, or have just those of another.
    solved = np.linalg.pinv(system, rtol=1e-12, hermitian=True)[:, :cells, cells:]
    return np.asarray(reach[..., None] * solved @ means)


def smooth_targets(
    grid: Grid, start: Floats, targets: Floats, sizes: Floats, reach: Floats, bounds: Range
) -> Floats:
    """Figures with the targets' yearly means. One that meets a bound stays; the rest go on."""
    figures, free, wanted = start, sizes > 0, np.nan_to_num(targets)
    while True:
        moved = figures + np.matvec(smooth_transfer(grid, sizes, reach * free), wanted - figures)
        figures = np.clip(moved, *bounds)
        if not (stopped := free & (figures != moved)).any():
            break
        free &= ~stopped
    # The bounds can leave no smooth way. The periods' own targets always have the right means.
    missed, scale = ((sizes * each) @ year_windows(grid).T for each in (wanted - figures, wanted))
    met = (np.abs(missed) <= _MET * np.abs(scale).max(axis=1, keepdims=True) + _MET).all(axis=1)
    return np.where(met[:, None] & ~np.isnan(targets), figures, targets)


def _groups(grid: Grid) -> Floats:
    """Each column's group."""
    return np.arange(grid.shape[1], dtype=float) % (1 if grid.groups is None else len(grid.groups))


def _roughness(grid: Grid) -> Floats:
    """The sum of each group's squared steps, each over its calendar length."""
    lag = int(_groups(grid).max()) + 1
    identity, times = np.eye(grid.shape[1]), grid.times
    steps = (identity[lag:] - identity[:-lag]) / np.sqrt(times[lag:] - times[:-lag])[:, None]
    return np.asarray(steps.T @ steps)
