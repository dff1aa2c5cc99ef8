"""Small boundary files for the tests."""

import json

import numpy as np
import pandas as pd
import pyogrio
import pyproj
import shapely


def squares(columns, rows, gap=0.0, side=0.1, origin=(106.0, -6.0)):
    """A grid of squares in lon/lat, row by row, under the codes 101, 102 and so on."""
    corners = [
        (origin[0] + c * side, origin[1] + r * side) for r in range(rows) for c in range(columns)
    ]
    return {
        str(101 + i): shapely.box(x, y, round(x + side - gap, 9), round(y + side - gap, 9))
        for i, (x, y) in enumerate(np.round(corners, 9))
    }


def write_geojson(file, features, **members):
    """`features` are pairs of properties and a shape."""
    listed = [
        {"type": "Feature", "properties": properties, "geometry": shape and shape.__geo_interface__}
        for properties, shape in features
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", **members, "features": listed}))
    return str(file)


def write_projected(file, shapes, crs="EPSG:32748", layer=None, given_in="OGC:CRS84"):
    project = pyproj.Transformer.from_crs(given_in, crs, always_xy=True).transform
    geometry = shapely.to_wkb(shapely.transform(list(shapes.values()), project, interleaved=False))
    codes = np.array(list(shapes), dtype=np.int64)
    pyogrio.raw.write(
        str(file), geometry, [codes], ["KODE"], layer=layer, crs=crs, geometry_type="Unknown"
    )
    return str(file)


def as_table(shapes):
    return pd.DataFrame({"area": list(shapes), "geometry": shapely.to_wkb(list(shapes.values()))})
