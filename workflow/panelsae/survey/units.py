"""Person records reduced to one row for each area, period and unit."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from panelsae.arrays import Floats
from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.survey import PersonCount, UnitsReport
from panelsae.config.survey import Measure, UnitKind
from panelsae.grouping import Grouping
from panelsae.periods import sorted_periods
from panelsae.survey.clusters import Clusters
from panelsae.survey.panels import Panels
from panelsae.survey.persons import (
    Records,
    Respondents,
    nobody_to_measure,
    published_scale,
    select_respondents,
)
from panelsae.survey.waves import WaveComparison


def build_units(
    records: Records,
    panels: Panels,
    measure: Measure,
    negative_weights: bool = False,
    clusters: Clusters | None = None,
) -> tuple[pd.DataFrame, UnitsReport]:
    """The UNITS artifact. A unit that is not a panel gets a serial number as its `panel`."""
    tables, counts, true_outside, raised = [], [], 0, 0
    waves = WaveComparison()
    for period in sorted_periods(records):
        persons = persons_in(records[period])
        kind: UnitKind = measure.units or ("unit" if "unit" in persons else "panel")
        measure = measure.model_copy(update={"units": kind})
        respondents = select_respondents(persons, measure, period, negative_weights)
        raised += int((respondents.weight[respondents.rows] < 0).sum())
        respondents = with_positive_weights(respondents)
        counts.append(respondents.count)
        if measure.kind == "rate" and measure.among:
            among, y = (persons[name].to_numpy(float) for name in (measure.among, measure.variable))
            true_outside += int(np.count_nonzero((among == 0) & (y == 1)))
        placement, rows = panels.of(persons, period), respondents.rows
        areas = Grouping(persons["area"].array)
        names = pd.Index(persons["area"].iloc[areas.first])
        area, panel = pd.Categorical.from_codes(areas.numbers[rows], names), placement.panel[rows]
        if clusters:
            clusters.add(period, persons, respondents, area, panel, measure)
        if len(rows):
            columns = _reduce(persons, respondents, area, panel, placement.wave[rows], measure)
            tables.append(pd.DataFrame({**columns, "period": period}))
            waves.add(persons, respondents, placement.certain_wave)
    if not tables:
        raise nobody_to_measure(measure)
    units = pd.concat(tables, ignore_index=True)
    report = UnitsReport(
        unit=kind,
        units=len(units),
        repeated=bool(units.duplicated(["area", "panel"]).any()),
        persons=counts,
        by_wave=waves.estimates(published_scale(measure)),
        notes=unit_notes(measure, counts, true_outside, raised),
    )
    if kind != "panel":
        units["panel"] = serial_numbers(units["panel"])
    units.insert(1, "period", units.pop("period"))
    return units.sort_values("area", kind="stable", ignore_index=True), report


def with_positive_weights(respondents: Respondents) -> Respondents:
    """A negative weight could leave a small unit no size, or a rate outside 0 to 100."""
    sizes = respondents.weight[respondents.rows]
    if not (sizes < 0).any():
        return respondents
    least = sizes[sizes > 0].min(initial=np.abs(sizes).max())
    return replace(respondents, weight=np.where(respondents.weight < 0, least, respondents.weight))


def _reduce(
    persons: pd.DataFrame,
    respondents: Respondents,
    area: "pd.Categorical[Any]",
    panel: "pd.Categorical[Any]",
    wave: Floats,
    measure: Measure,
) -> dict[str, Any]:
    """`area`, `panel` and `wave` have an entry for each respondent who is used."""
    rows, are_panels = respondents.rows, measure.units == "panel"
    weight, y = respondents.weight[rows], respondents.y[rows]
    key = panel.codes if are_panels else persons[measure.units].to_numpy()[rows]
    units = Grouping(area.codes, key)
    total, (earliest, latest) = units.sums(weight), units.extremes(wave)
    return {
        "area": area[units.first].astype("str"),
        "panel": panel[units.first].astype("str") if are_panels else key[units.first],
        "wave": pd.array(np.where(earliest == latest, earliest, np.nan), "Int64"),
        "y": published_scale(measure) * (units.sums(weight * y) / total),
        "n": units.sizes,
        **({"events": units.sums(y).astype(np.int64)} if measure.kind == "rate" else {}),
        "weight": total,
        "size": np.clip(total**2 / units.sums(weight**2), 1, units.sizes),
        **{
            f"x_{name}": units.sums(weight * persons[name].to_numpy(float)[rows]) / total
            for name in measure.unit_covariates
        },
    }


def serial_numbers(keys: "pd.Series[int]") -> pd.api.extensions.ExtensionArray:
    """In the order of the hashed keys, which says nothing about the codes or the file's order."""
    number, distinct = pd.factorize(keys, sort=True)
    labels = pd.Series(np.arange(1, len(distinct) + 1)).astype("str")
    return ("u" + labels.str.zfill(len(str(len(distinct))))).array.take(number)


def unit_notes(
    measure: Measure, counts: list[PersonCount], true_outside: int, raised: int
) -> list[str]:
    notes = [f"No person has a usable answer in {each.period}." for each in counts if not each.used]
    if true_outside:
        notes.append(
            f"{true_outside} records with {measure.variable} are outside {measure.among}, "
            "and count in neither the numerator nor the denominator."
        )
    if raised:
        notes.append(
            f"{raised} records have a negative weight. A unit-level model counts each with the "
            "smallest positive weight of its period."
        )
    return notes
