"""Person records reduced to one row for each area, period, panel and PSU."""

from typing import Any

import numpy as np
import pandas as pd

from panelsae.config.survey import Measure
from panelsae.grouping import Grouping
from panelsae.survey.persons import Respondents, published_scale

_TYPES = {"area": "str", "period": "str", "panel": "str", "psu": "int64"} | dict.fromkeys(
    ("y", "weight", "size"), "float64"
)


class Clusters:
    """Filled by `build_units`, which has each period's persons in hand."""

    def __init__(self) -> None:
        self._tables = [pd.DataFrame(columns=list(_TYPES)).astype(_TYPES)]
        self._have_psus = True

    def add(
        self,
        period: str,
        persons: pd.DataFrame,
        respondents: Respondents,
        area: "pd.Categorical[Any]",
        panel: "pd.Categorical[Any]",
        measure: Measure,
    ) -> None:
        """`area` and `panel` have an entry for each respondent who is used."""
        self._have_psus &= "psu" in persons
        if not self._have_psus:
            return
        rows = respondents.rows
        psu, weight = persons["psu"].to_numpy()[rows], respondents.weight[rows]
        groups = Grouping(area.codes, panel.codes, psu)
        total, first = groups.sums(weight), groups.first
        columns = {
            "area": area[first].astype("str"),
            "period": period,
            "panel": panel[first].astype("str"),
            "psu": psu[first],
            "y": published_scale(measure) * (groups.sums(weight * respondents.y[rows]) / total),
            "weight": total,
            "size": np.maximum(total**2 / groups.sums(weight**2), 1),
        }
        self._tables.append(pd.DataFrame(columns))

    def table(self) -> pd.DataFrame:
        """The CLUSTERS artifact. It has no rows unless every period has a `psu`."""
        clusters = pd.concat(self._tables[: None if self._have_psus else 1], ignore_index=True)
        return clusters.assign(psu=pd.factorize(clusters["psu"], sort=True)[0] + 1)
