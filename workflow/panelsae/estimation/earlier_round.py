"""A covariate from one round of the survey itself, as in Tanur and Kurnia (2022).

It comes from units that the fit leaves out, so that its error is independent of theirs.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelsae.errors import InputError, Problem, listing


@dataclass(frozen=True)
class RoundCovariate:
    """`values`: area, the covariate and its variance, infinite where an area has no such unit."""

    values: pd.DataFrame
    units: pd.DataFrame
    notes: tuple[str, ...]


def from_round(
    units: pd.DataFrame, areas: list[str], period: str, name: str, shift: float | None, place: str
) -> RoundCovariate:
    """Each area's weighted mean, or with a `shift` the log of that mean plus the shift."""
    in_round = units["period"] == period
    if not in_round.any():
        remedy = f"Choose one of: {listing(units['period'].unique(), 40)}."
        raise InputError(Problem(place, f"the survey has no units in {period}.", remedy))
    # A panel may hold several units, as a PSU does its households. They are spared together.
    panel = units.groupby(["area", "panel"], sort=False).ngroup()
    source = in_round & ~panel.isin(panel[~in_round])
    which = "seen only then"
    if source.sum() in (0, in_round.sum()):
        # With no unit repeated, or all, nothing but an arbitrary half can be spared.
        number = (in_round & ~panel.where(in_round).duplicated()).groupby(units["area"]).cumsum()
        source = in_round & (number.where(in_round).groupby(panel).transform("first") % 2 == 0)
        which = "(every second one)"
    values = _means(_by_panel(units[source]), shift, place).reindex(areas)
    absent = values.index[values["mean"].isna()]
    values = values.fillna({"mean": values["mean"].mean(), "variance": np.inf})
    notes = [f"{name} comes from {source.sum()} units of {period} {which}, left out of the fit."]
    if len(absent):
        notes.append(f"{name} is unknown, and taken as average, in {listing(absent)}.")
    values.columns = pd.Index([name, f"{name}_variance"])
    return RoundCovariate(values.rename_axis("area").reset_index(), units[~source], tuple(notes))


def _by_panel(units: pd.DataFrame) -> pd.DataFrame:
    if not units.duplicated(["area", "panel"]).any():
        return units
    terms = units.assign(y=units["y"] * units["weight"])
    sums = terms.groupby(["area", "panel"], as_index=False)[["y", "weight"]].sum()
    return sums.assign(y=sums["y"] / sums["weight"])


def _means(units: pd.DataFrame, shift: float | None, place: str) -> pd.DataFrame:
    """The variance between units is pooled: an area's own would rise and fall with its mean."""
    area, y = units["area"], units["y"] + (shift or 0)
    share = units["weight"] / units["weight"].groupby(area).transform("sum")
    mean, concentration = (share * y).groupby(area).sum(), (share**2).groupby(area).sum()
    squares = (share * (y - area.map(mean)) ** 2).groupby(area).sum()
    if shift is not None:
        if count := int((mean <= 0).sum()):
            cause = f"the round's mean is zero or negative in {count} areas, and has no log."
            raise InputError(Problem(place, cause, "Set the model's option shift."))
        squares, mean = squares / mean**2, mean.transform(np.log)
    counts = area.value_counts()
    if not (degrees := (counts * (1 - concentration)).sum()) > 1e-9:
        cause = "no area has two units to spare in that round, so the error's size is unknown."
        raise InputError(Problem(place, cause, "Use smaller units, such as `units: household`."))
    variance = (counts * squares).sum() / degrees * concentration
    return pd.DataFrame({"mean": mean, "variance": variance})
