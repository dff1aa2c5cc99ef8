"""The release's period as GeoJSON (RFC 7946): a feature for each area."""

import json
from pathlib import Path

import pandas as pd
import shapely

from panelsae.cells import CELL
from panelsae.documents.contents import ReleaseContents

_FIELDS = ("estimate", "se", "lower", "upper", "rse", "flag", "count")
_DECIMALS = 6  # of a degree: about ten centimetres


def write_geojson(contents: ReleaseContents, boundaries: pd.DataFrame, file: Path) -> None:
    """An indicator's figures are properties named `<indicator>.<column>`."""
    edition = contents.edition
    table = contents.areas[["area", "name", "province", "province_name"]].sort_values("area")
    table["period"] = edition.quality.period
    for key in contents.wordings:
        rows = contents.rows("estimates", key).set_index(CELL)
        table = table.join(rows[list(_FIELDS)].add_prefix(f"{key}."), on=CELL)
    wkb = table["area"].map(boundaries.set_index("area")["geometry"])
    shapes = shapely.orient_polygons(shapely.from_wkb(wkb.astype(object).where(wkb.notna(), None)))
    shapes = shapely.transform(shapes, lambda points: points.round(_DECIMALS))
    records = table.astype(object).where(table.notna(), None).to_dict("records")
    collection = {
        "type": "FeatureCollection",
        "title": f"{edition.title}, {edition.period}",
        "notices": edition.notices,
        "fingerprint": edition.fingerprint,
        "features": [
            {
                "type": "Feature",
                "id": properties["area"],
                "properties": properties,
                "geometry": shape and shape.__geo_interface__,
            }
            for properties, shape in zip(records, shapes, strict=True)
        ],
    }
    text = json.dumps(collection, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    file.write_text(text + "\n", encoding="utf-8")
