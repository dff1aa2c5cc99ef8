"""Person records reduced to one row for each area, period, panel and PSU."""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import persons_in
from panelsae.config.survey import Measure
from panelsae.periods import sorted_periods
from panelsae.survey.panels import Panels
from panelsae.survey.persons import Records, published_scale, select_respondents
from panelsae.survey.units import with_positive_weights

_TYPES = {"area": "str", "period": "str", "panel": "str", "psu": "int64"} | dict.fromkeys(
    ("y", "weight", "size"), "float64"
)


def build_clusters(
    records: Records, panels: Panels, measure: Measure, negative_weights: bool = False
) -> pd.DataFrame:
    """The CLUSTERS artifact. It has no rows unless every period has a `psu`."""
    tables = [pd.DataFrame(columns=list(_TYPES)).astype(_TYPES)]
    for period in sorted_periods(records):
        persons = persons_in(records[period])
        if "psu" not in persons:
            return tables[0]
        answers = select_respondents(persons, measure, period, negative_weights)
        weight = with_positive_weights(answers).weight
        terms = persons[["area", "psu"]].assign(
            panel=panels.of(persons, period).panel,
            weight=weight,
            weighted=weight * answers.y,
            squared=weight**2,
        )
        sums = terms[answers.used].groupby(["area", "panel", "psu"], observed=True).sum()
        sums["y"] = published_scale(measure) * (sums["weighted"] / sums["weight"])
        sums["size"] = np.maximum(sums["weight"] ** 2 / sums["squared"], 1)
        tables.append(sums.reset_index().assign(period=period)[list(_TYPES)].astype(_TYPES))
    clusters = pd.concat(tables, ignore_index=True)
    return clusters.assign(psu=pd.factorize(clusters["psu"], sort=True)[0] + 1)
