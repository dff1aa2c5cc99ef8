"""Products with the areas' matrices of visits, which over a long series are nearly all zeros."""

import numpy as np
from scipy import sparse

from panelsae.arrays import Floats, Indices, members_of

# With fewer periods, or a larger share of entries that are not zero, dense products are faster.
LONG_SERIES = 48
_MOST_FILLED = 0.06


class Visits:
    """S'Z, (batch or 1, areas, levels, columns): a panel visits only a few of the periods."""

    def __init__(self, dense: Floats) -> None:
        self.dense, self._sparse = dense, None
        _, areas, levels, columns = dense.shape
        if len(dense) == 1 and columns >= LONG_SERIES and (dense != 0).mean() < _MOST_FILLED:
            area, level, column = np.nonzero(dense[0])
            places = area * levels + level, area * columns + column
            shape = areas * levels, areas * columns
            self._sparse = sparse.csr_array((dense[0, area, level, column], places), shape=shape)

    @property
    def is_sparse(self) -> bool:
        return self._sparse is not None

    def times(self, x: Floats, members: Indices, *, transposed: bool = False) -> Floats:
        if self._sparse is None:
            dense = members_of(self.dense, members)
            return (np.ascontiguousarray(dense.mT) if transposed else dense) @ x
        matrix, width = self._sparse.T if transposed else self._sparse, x.shape[-1]
        products = [matrix @ each.reshape(-1, width) for each in x]
        joined: Floats = products[0] if len(x) == 1 else np.stack(products)
        return joined.reshape(*x.shape[:2], -1, width)
