"""Sampling error that outlasts the panels, as where households rotate within fixed clusters.

It is one more effect g for each area: part of every observation, but not of the target.
"""

import numpy as np

from panelsae.arrays import Floats
from panelsae.models.inputs.unit_data import UnitData


def lasting_variance(units: UnitData, cell_size: Floats) -> Floats:
    """Var(g) of each area if all of a unit's error lasted, in units of that error's variance.

    `cell_size` is (..., areas, T). Panel effects already carry what an area's panels, taken
    together, would average out, so g holds only the rest.
    """
    areas = units.grid.shape[0]
    periods = np.maximum(np.count_nonzero(units.counts, axis=1), 1)
    in_cell = units.counts.sum(axis=1) / periods
    in_area = units.counts.sum(axis=1)
    if (panel := units.groupings.get("panel")) is not None:
        panels = int(panel.max()) + 1
        visits = np.unique(units.cell * panels + panel) // panels // units.grid.shape[1]
        in_cell = np.bincount(visits, minlength=areas) / periods
        in_area = np.bincount(np.unique(units.area * panels + panel) // panels, None, areas)
    inverse = np.divide(1, cell_size, out=np.zeros_like(cell_size), where=cell_size > 0)
    return np.asarray(inverse.sum(axis=-1) / periods * (1 - in_cell / np.maximum(in_area, 1)))
