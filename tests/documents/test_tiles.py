import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.stats import spearmanr

from panelsae.documents.charts.canvas import WIDTH
from panelsae.documents.charts.geometry import lay_out
from panelsae.documents.charts.tiles import in_usable_shape


def towns(count, across, up):
    lon, lat = np.random.default_rng(count).beta(2, 3, (2, count)) * [[across], [up]]
    return pd.DataFrame({"area": map(str, range(count)), "lon": lon, "lat": lat})


@pytest.mark.parametrize(("count", "across", "up"), [(32, 10, 30), (52, 2, 35), (16, 30, 1)])
def test_points_along_a_strip_become_tiles_in_their_order(count, across, up):
    areas = towns(count, across, up)
    layout = in_usable_shape(lay_out(areas, None))
    tiles = layout.shapes[areas["area"]].to_numpy()
    assert shapely.box(0, 0, WIDTH, 94).contains(tiles).all()
    assert shapely.area(tiles).min() > 180
    assert shapely.union_all(tiles).area == pytest.approx(shapely.area(tiles).sum())
    x, y = shapely.get_coordinates(shapely.centroid(tiles)).T
    assert spearmanr(x, areas["lon"]).statistic > 0.85
    assert spearmanr(y, areas["lat"]).statistic > 0.85


@pytest.mark.parametrize(("count", "across", "up"), [(32, 12, 10), (300, 2, 35)])
def test_points_that_are_well_spread_or_many_stay_dots(count, across, up):
    layout = lay_out(towns(count, across, up), None)
    assert in_usable_shape(layout) is layout
