"""Person records reduced to one row for each area, period and unit."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.survey import PersonCount, UnitsReport
from panelsae.config.survey import Measure, UnitKind
from panelsae.periods import sorted_periods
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
    records: Records, panels: Panels, measure: Measure, negative_weights: bool = False
) -> tuple[pd.DataFrame, UnitsReport]:
    """The UNITS artifact. A unit that is not a panel gets a serial number as its `panel`."""
    tables, counts, true_outside, raised = [], [], 0, 0
    waves = WaveComparison()
    for period in sorted_periods(records):
        persons = persons_in(records[period])
        kind: UnitKind = measure.units or ("unit" if "unit" in persons else "panel")
        measure = measure.model_copy(update={"units": kind})
        respondents = select_respondents(persons, measure, period, negative_weights)
        raised += int((respondents.weight[respondents.used] < 0).sum())
        respondents = with_positive_weights(respondents)
        counts.append(respondents.count)
        if measure.kind == "rate" and measure.among:
            outside = persons[measure.among] == 0
            true_outside += int((persons[measure.variable][outside] == 1).sum())
        if respondents.used.any():
            placement = panels.of(persons, period)
            keyed = persons[["area"]].assign(
                panel=placement.panel if kind == "panel" else persons[kind],
                wave=placement.wave,
                **{
                    f"x_{name}": persons[name] * respondents.weight
                    for name in measure.unit_covariates
                },
            )
            tables.append(_reduce(keyed, respondents, measure).assign(period=period))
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
    sizes = respondents.weight[respondents.used]
    if not (sizes < 0).any():
        return respondents
    least = sizes[sizes > 0].min(initial=np.abs(sizes).max())
    return replace(respondents, weight=np.where(respondents.weight < 0, least, respondents.weight))


def _reduce(keyed: pd.DataFrame, respondents: Respondents, measure: Measure) -> pd.DataFrame:
    """`keyed` holds area, panel, wave, and each unit covariate times the weight."""
    weight, y = respondents.weight, respondents.y
    covariates = [f"x_{name}" for name in measure.unit_covariates]
    terms = keyed.assign(y=y, weight=weight, weighted=weight * y, squared=weight**2)
    groups = terms[respondents.used].groupby(["area", "panel"], observed=True)
    sums, n = groups[["y", "weight", "weighted", "squared", *covariates]].sum(), groups.size()
    wave = groups["wave"].min()
    units = pd.DataFrame(
        {
            "wave": wave.where(wave == groups["wave"].max()).astype("Int64"),
            "y": published_scale(measure) * (sums["weighted"] / sums["weight"]),
            "n": n,
            **({"events": sums["y"].astype(np.int64)} if measure.kind == "rate" else {}),
            "weight": sums["weight"],
            "size": np.clip(sums["weight"] ** 2 / sums["squared"], 1, n),
            **{name: sums[name] / sums["weight"] for name in covariates},
        }
    ).reset_index()
    return units.astype({"panel": "str"}) if measure.units == "panel" else units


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
