import numpy as np
import pandas as pd
import pytest
import shapely
from pydantic import ValidationError

from panelsae.artifacts.geography import NEIGHBOURS
from panelsae.config.boundaries import NeighbourSettings
from panelsae.errors import InputError
from panelsae.geography.distances import centroids
from panelsae.geography.neighbours import find_neighbours, neighbours_from_boundaries
from tests.geography.shapes import as_table, squares, write_projected
from tests.shared_data import shared


def find(areas, boundaries=None, **settings):
    table, report = find_neighbours(areas, boundaries, NeighbourSettings(**settings))
    return NEIGHBOURS.check(table).set_index(["area", "neighbour"])["weight"], report


def among(shapes, **settings):
    return find(as_table(shapes)[["area"]], as_table(shapes), **settings)


def points(**places):
    return pd.DataFrame(
        [(code, *at) for code, at in places.items()], columns=["area", "lon", "lat"]
    )


@pytest.mark.parametrize(
    ("name", "pairs"), [("west_java_districts", 53), ("banten_subdistricts", 408)]
)
def test_real_boundaries(name, pairs):
    table = neighbours_from_boundaries(shared(f"data/indonesia/{name}.geojson"))
    assert len(table) == 2 * pairs


def test_the_islands_among_the_real_districts():
    table = neighbours_from_boundaries(shared("data/indonesia/districts.geojson"), code="code")
    assert table["area"].nunique() == 514 - 33


@pytest.mark.parametrize(("method", "pairs"), [("queen", 29), ("rook", 17)])
@pytest.mark.parametrize(("gap", "tolerance_m"), [(0, 0), (0, 1), (1e-4, 20), (-1e-4, 20)])
def test_a_grid_with_slivers_or_overlaps(method, pairs, gap, tolerance_m):
    assert among(squares(4, 3, gap), method=method, tolerance_m=tolerance_m)[1].pairs == pairs


def test_the_tolerance_is_in_true_metres():
    # At 60 degrees north, 0.001 degrees is 56 m to the east and 111 m to the north.
    grid = squares(2, 2, gap=0.001, origin=(10, 60))
    assert [among(grid, tolerance_m=metres)[1].pairs for metres in (50, 60, 115, 130)] == [
        0,
        2,
        4,
        6,
    ]


def test_wedges_that_meet_at_a_point_are_not_rook_neighbours():
    wedges = {
        "a": shapely.Polygon([(0, 0), (1, 0.01), (0, 1)]),
        "b": shapely.Polygon([(0, 0), (1, -0.01), (0, -1)]),
    }
    assert [among(wedges, method=m, tolerance_m=50)[1].pairs for m in ("queen", "rook")] == [1, 0]


def test_a_vertex_on_a_long_edge_still_touches_after_reprojection(tmp_path):
    shapes = {"1": shapely.box(0, 0, 300e3, 50e3), "2": shapely.box(140e3, 50e3, 160e3, 90e3)}
    shapes |= {"3": shapely.box(140e3, -50e3, 160e3, 0)}
    placed = {
        code: shapely.transform(s, lambda xy: xy + np.array([35e4, 6e6]))
        for code, s in shapes.items()
    }
    file = write_projected(tmp_path / "a.gpkg", placed, given_in="EPSG:32748")
    assert len(neighbours_from_boundaries(file, method="rook")) == 4


def test_islands_and_groups_are_reported_and_can_be_joined():
    grid = squares(8, 1)
    shapes = {code: grid[code] for code in ("108", "101", "102", "104", "105", "106")}
    _, report = among(shapes)
    assert (report.method, report.pairs, report.islands) == ("queen", 3, ["108"])
    assert report.groups == [["104", "105", "106"], ["101", "102"]]
    weights, report = among(shapes, islands="nearest")
    assert (report.islands, report.joined_islands) == ([], ["108"])
    assert weights["108", "106"] == weights["106", "108"] == 1


def test_nearest_uses_true_distances_also_across_the_date_line():
    areas = points(a=(179.5, 70), b=(-179, 70), c=(179.5, 70.8), d=(170, 70))
    weights, report = find(areas, k=1)
    assert list(weights.index) == [("a", "b"), ("b", "a"), ("c", "a"), ("d", "a")]
    assert (report.method, report.pairs, report.one_way_pairs) == ("nearest", 3, 2)
    assert len(find(areas, k=1, symmetric=True)[0]) == 6
    assert len(find(areas, k=9)[0]) == 12
    split = shapely.MultiPolygon([shapely.box(179, 0, 180, 1), shapely.box(-180, 0, -179, 1)])
    assert centroids(np.array([split]))[0] == pytest.approx([180, 0.5])


def test_inverse_distance():
    # A degree is 111.319 km along the equator and 110.574 km from it.
    areas = points(a=(0, 0), b=(1, 0), c=(0, 1), d=(5, 0))
    weights, report = find(areas, method="inverse_distance", power=2, max_distance_km=120)
    assert weights["a"].to_numpy() == pytest.approx([111.319**-2, 110.574**-2], rel=2e-5)
    assert (report.pairs, report.islands) == (2, ["d"])
    assert find(areas, method="inverse_distance")[1].pairs == 6
    from_centroids, _ = among(squares(2, 1, side=1, origin=(0, -0.5)), method="inverse_distance")
    assert from_centroids.to_numpy() == pytest.approx(1 / 111.319, rel=1e-5)
    with pytest.raises(InputError, match="share a point: a, b"):
        find(points(a=(0, 0), b=(0, 0), c=(1, 1)), method="inverse_distance")


def test_without_a_source_the_default_finds_none_and_a_chosen_method_stops():
    areas = points(a=(0, 0), b=(np.nan, np.nan))
    weights, report = find(areas)
    assert weights.empty
    assert (report.method, len(report.notes)) == ("none", 1)
    with pytest.raises(InputError, match="which b lack"):
        find(areas, method="nearest")
    with pytest.raises(InputError, match="need boundaries"):
        find(areas, method="rook")


def from_table(folder, text, **settings):
    (folder / "pairs.csv").write_text(text)
    areas = pd.DataFrame({"area": ["01", "02", "03", "04"]})
    return find(areas, table=str(folder / "pairs.csv"), **settings)


def test_a_table(tmp_path):
    text = "area,neighbour,weight\n2,1,3\n1,2,2\n2,3,5\n4,,\n"
    weights, report = from_table(tmp_path, text, symmetric=True)
    assert weights.to_dict() == {("01", "02"): 2, ("02", "01"): 3, ("02", "03"): 5, ("03", "02"): 5}
    assert (report.method, report.islands) == ("table", ["04"])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,2\n3,9\n4,1", "area table lacks the codes 9"),
        ("1,2\n2,3", "lacks the areas 04"),
        ("1,2\n3,4\n3,3", "its own neighbour"),
        ("1,2\n3,4\n3,4", "duplicate"),
    ],
)
def test_a_faulty_table(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        from_table(tmp_path, f"area,neighbour\n{rows}\n")


def test_a_key_of_another_method_is_refused():
    with pytest.raises(ValidationError, match="`k` belongs to method nearest"):
        NeighbourSettings(method="queen", k=3)
