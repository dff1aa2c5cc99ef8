"""One valid shape in lon/lat for each area, matched by its code."""

import logging
from collections.abc import Collection

import pandas as pd
import shapely

from panelsae.config.boundaries import BoundaryFile
from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion
from panelsae.geography.features import Features, read_features
from panelsae.reading.codes import match_codes, spelled_codes
from panelsae.reading.names import name_key
from panelsae.reading.raw import as_typed

logger = logging.getLogger("panelsae")

_USUAL_NAMES = ("area", "code", "kode")
# Row numbers would match area codes that count from 1, and put every figure in the wrong place.
_ROW_NUMBERS = ("fid", "gid", "objectid", "objectid_1", "ogc_fid", "index")
_SET_CODE = "Set `areas.boundaries.code` to the property with the area codes, one of: {}."
_CODES_SHOWN = 40


def read_boundaries(settings: BoundaryFile, known: Collection[str] | None = None) -> pd.DataFrame:
    """`area` and `geometry` (WKB), in the order of the `known` codes; without them, every code."""
    features = read_features(settings)
    name = _code_property(features, settings.code, known)
    place = f"{settings.file}, property {name}"
    given = spelled_codes(_values(features, name), place)
    codes = given if known is None else _matched(given, known)
    order = sorted(given.dropna().unique()) if known is None else list(known)
    raise_problems(_unmatched(place, order, given, codes, settings.extra_features == "ignore"))
    used = codes.notna().to_numpy()
    logger.info("%s: %d of %d features are used.", place, used.sum(), len(used))
    parts, members = features.shapes(used), codes[used].groupby(codes[used]).indices
    shapes = shapely.normalize([_dissolved(list(parts[members[code]])) for code in order])
    if (empty := shapely.is_empty(shapes)).any():
        cause = f"these areas have no polygon: {listing(pd.Index(order)[empty])}."
        remedy = "Give each area a polygon. Points belong in the area table, as lon and lat."
        raise InputError(Problem(settings.file, cause, remedy))
    geometry = shapely.to_wkb(shapely.orient_polygons(shapes), byte_order=1)
    return pd.DataFrame({"area": pd.Series(order, dtype="str"), "geometry": geometry})


def _dissolved(parts: list[shapely.Geometry]) -> shapely.Geometry:
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)


def _values(features: Features, name: str) -> pd.Series:
    """Indexed by the features' numbers, from 1."""
    column = features.properties[name].set_axis(range(1, len(features.geometry) + 1))
    if column.dtype == "float32":
        column = as_typed(column)
    return column.astype(float if column.dtype.kind == "f" else "str")


def _matched(given: pd.Series, known: Collection[str]) -> pd.Series:
    """International files put the country before each code, as in ID3201."""
    codes = match_codes(given, known)
    country = given.dropna().astype("str").str.extract(r"^([A-Za-z]{2,3})\d+$", expand=False)
    if codes.isna().all() and country.notna().all() and country.nunique() == 1:
        return match_codes(given.str.slice(len(country.iloc[0])), known)
    return codes


def _code_property(features: Features, wanted: str | None, known: Collection[str] | None) -> str:
    names = [str(name) for name in features.properties]
    if wanted is not None:
        found = [name for name in names if name == wanted] or _named(names, [name_key(wanted)])
        cause = f"it has no property '{wanted}'.{suggestion(wanted, names)}"
    elif known is None:
        found, cause = _named(names, _USUAL_NAMES), "it is unclear which property is the code."
    else:
        found = _best_matches(features, known)
        cause = f"the properties {listing(found)} all match the area codes, in different ways."
        if not found:
            first = listing(f"{name} = {features.properties[name].iloc[0]}" for name in names)
            cause = f"no property holds the area codes {listing(known)}. Its first has: {first}."
    if len(found) != 1:
        raise InputError(Problem(features.file, cause, _SET_CODE.format(listing(names, 30))))
    return found[0]


def _named(names: list[str], wanted: Collection[str]) -> list[str]:
    return [name for name in names if name_key(name) in wanted]


def _best_matches(features: Features, known: Collection[str]) -> list[str]:
    """The properties that hold the most area codes; one of them, if they agree on every feature."""
    matches = {
        name: _matched(_values(features, name), known)
        for name in features.properties.columns
        if name.lower() not in _ROW_NUMBERS
    }
    most = max((codes.nunique() for codes in matches.values()), default=0)
    best = [name for name, codes in matches.items() if codes.nunique() == most > 0]
    best = _named(best, _USUAL_NAMES) or best
    return best[:1] if all(matches[name].equals(matches[best[0]]) for name in best) else best


def _unmatched(
    place: str, areas: list[str], given: pd.Series, codes: pd.Series, extras_allowed: bool
) -> list[Problem]:
    problems = []
    if lacking := sorted(set(areas) - set(codes.dropna())):
        cause = f"the boundaries lack the areas {listing(lacking, _CODES_SHOWN)}."
        remedy = "Add their features, or correct their codes here or in the area table."
        problems.append(Problem(place, cause, remedy))
    if extras_allowed:
        return problems
    remedy = "Correct them, or set `areas.boundaries.extra_features: ignore` to leave them out."
    if extra := sorted(given[codes.isna()].dropna().unique()):
        cause = f"the area table lacks the codes {listing(extra, _CODES_SHOWN)}."
        problems.append(Problem(place, cause, remedy))
    if given.isna().any():
        cause = f"features {listing(given.index[given.isna()])} have no code."
        problems.append(Problem(place, cause, remedy))
    return problems
