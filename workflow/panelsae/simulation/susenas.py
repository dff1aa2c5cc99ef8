"""A simulated consumption survey shaped like Susenas in Tanur and Kurnia (2022).

The first round, in March, visits most sub-districts. Later rounds return to some of them, with new
households. Consumption per head is lognormal, and each district's true mean and poverty
rate are known.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtr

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
_MEMBERS = 3.7
# A poverty line follows prices, which rise over time and are higher in richer districts.
_LINE_RUPIAH, _INFLATION, _PRICES = 330_000, 0.03, 0.4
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
    frame = units[["area", "subdistrict", "stalls", "population"]]
    households = (units["population"] / _MEMBERS).astype(int)
    yield "subdistricts.csv", as_csv(frame.assign(households=households))
    prices = np.exp(_PRICES * units.groupby("area")["level"].transform("mean"))
    movements = _MOVEMENT * autoregression(_RHO, len(rounds), len(areas), rng)
    sampled, truth = max(round(_HOUSEHOLDS * settings.sample_scale), 2), []
    for number, (period, name) in enumerate(rounds.items()):
        shift = _GROWTH * number + movements[number, units["district"]]
        now = units.assign(mean=_MEAN_RUPIAH * np.exp(units["level"] + shift))
        now["line"] = (_LINE_RUPIAH * prices * np.exp(_INFLATION * number)).round(-3)
        truth.append(_true_figures(now).assign(period=period))
        yield name, as_csv(_interviews(now, _REPEATED if number else _VISITED, sampled, rng))
    yield "poverty_lines.csv", as_csv(pd.concat(truth)[[*CELL, "line"]])
    yield "truth.csv", as_csv(pd.concat(truth)[[*CELL, "mean", "headcount"]])


def _true_figures(units: pd.DataFrame) -> pd.DataFrame:
    poor = 100 * ndtr(np.log(units["line"] / units["mean"]) / _HOUSEHOLD + _HOUSEHOLD / 2)
    figures = units[["mean", "line"]].assign(headcount=poor).mul(units["population"], axis=0)
    totals = figures.groupby(units["area"]).sum()
    means = totals.div(units.groupby("area")["population"].sum(), axis=0)
    return means.round({"mean": 0, "line": 0, "headcount": 2}).reset_index()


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
