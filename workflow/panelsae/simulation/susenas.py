"""A simulated consumption survey shaped like Susenas in Tanur and Kurnia (2022).

The first round, in March, visits most sub-districts. Later rounds return to some of them, with new
households. Consumption per head is lognormal, and each district's true mean is known.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelsae.cells import CELL
from panelsae.config.simulation import SimulationSettings
from panelsae.simulation.island import as_geojson, invent_boundaries, with_centres
from panelsae.simulation.places import invent_areas
from panelsae.simulation.population import autoregression
from panelsae.simulation.sakernas import as_csv

_DISTRICTS = 27
_SUBDISTRICTS = (12, 48)
_VISITED, _REPEATED = 0.7, 0.3
_HOUSEHOLDS = 10
_MEAN_RUPIAH, _GROWTH = 750_000, 0.05
_PER_STALL = 0.04
# Standard deviations of log consumption.
_DISTRICT, _MOVEMENT, _SUBDISTRICT, _HOUSEHOLD = 0.28, 0.06, 0.15, 0.55
_RHO = 0.5


def susenas_files(settings: SimulationSettings) -> Iterator[tuple[str, bytes]]:
    """Each file's name and bytes."""
    rng, rounds = np.random.default_rng(settings.seed), settings.rounds
    counts = [max(round(_DISTRICTS * settings.area_scale), 3)]
    areas, shapes = invent_areas(counts, rng), invent_boundaries(counts, rng)
    yield "areas.csv", as_csv(with_centres(areas, shapes))
    yield "areas.geojson", as_geojson(areas, shapes)
    units = _subdistricts(areas, rng)
    yield "subdistricts.csv", as_csv(units[["area", "subdistrict", "stalls", "population"]])
    movements = _MOVEMENT * autoregression(_RHO, len(rounds), len(areas), rng)
    households, truth = max(round(_HOUSEHOLDS * settings.sample_scale), 2), []
    for number, (period, name) in enumerate(rounds.items()):
        shift = _GROWTH * number + movements[number, units["district"]]
        now = units.assign(mean=_MEAN_RUPIAH * np.exp(units["level"] + shift))
        totals = (now["mean"] * now["population"]).groupby(now["area"]).sum()
        means = (totals / now.groupby("area")["population"].sum()).round()
        truth.append(means.reset_index(name="mean").assign(period=period))
        yield name, as_csv(_interviews(now, _REPEATED if number else _VISITED, households, rng))
    yield "truth.csv", as_csv(pd.concat(truth)[[*CELL, "mean"]])


def _subdistricts(areas: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """`stalls` are food stalls for 1,000 persons. Those with the lowest `rank` are sampled."""
    counts = rng.integers(*_SUBDISTRICTS, len(areas))
    district = np.repeat(np.arange(len(areas)), counts)
    number = np.concatenate([np.arange(count) for count in counts])
    stalls = rng.gamma(4, 1.5, len(district)).round(1)
    level = rng.normal(0, _DISTRICT, len(areas))[district] + _PER_STALL * (stalls - stalls.mean())
    return pd.DataFrame(
        {
            "area": areas["area"].to_numpy()[district],
            "district": district,
            "subdistrict": 10 * (number + 1),
            "rank": np.concatenate([rng.permutation(count) / count for count in counts]),
            "stalls": stalls,
            "population": rng.lognormal(11, 0.35, len(district)).astype(int),
            "level": level + rng.normal(0, _SUBDISTRICT, len(district)),
        }
    )


def _interviews(
    units: pd.DataFrame, share: float, households: int, rng: np.random.Generator
) -> pd.DataFrame:
    """One row a household. `weind` counts the persons whom it stands for."""
    sampled = units[units["rank"] < share]
    rows = sampled.loc[sampled.index.repeat(households)].reset_index(drop=True)
    members = pd.Series(1 + rng.poisson(2.7, len(rows)))
    weight = rows["population"] * members
    population = rows["area"].map(units.groupby("area")["population"].sum())
    weight *= population / weight.groupby(rows["area"]).transform("sum")
    own = rng.lognormal(-(_HOUSEHOLD**2) / 2, _HOUSEHOLD, len(rows))
    return pd.DataFrame(
        {
            "kode_kab": rows["area"],
            "kode_kec": rows["subdistrict"],
            "no_ruta": np.arange(len(rows)) % households + 1,
            "warung": rows["stalls"],
            "kapita": (rows["mean"] * own).round(),
            "weind": weight.round(2),
        }
    )
