import pytest
import shapely

from panelsae.artifacts.geography import BOUNDARIES
from panelsae.config.boundaries import BoundaryFile
from panelsae.errors import InputError
from panelsae.geography.boundaries import read_boundaries
from panelsae.runner.stage import project_files
from tests.geography.shapes import squares, write_geojson, write_projected

GRID = squares(2, 2)


def read(file, known=tuple(GRID), **settings):
    table = BOUNDARIES.check(read_boundaries(BoundaryFile(file=file, **settings), list(known)))
    return dict(zip(table["area"], shapely.from_wkb(table["geometry"]), strict=True))


def assert_is_grid(found):
    assert list(found) == list(GRID)
    for code, shape in GRID.items():
        assert found[code].hausdorff_distance(shape) < 1e-5


def geojson(folder, properties=lambda code: {"code": code}, shapes=GRID, **members):
    features = [(properties(code), shape) for code, shape in reversed(shapes.items())]
    return write_geojson(folder / "areas.geojson", features, **members)


@pytest.mark.parametrize("name", ["areas.shp", "areas.gpkg", "areas.geojson"])
@pytest.mark.parametrize("crs", ["EPSG:32748", "EPSG:4326", "EPSG:3857"])
def test_every_format_and_crs_comes_back_in_lon_lat(tmp_path, name, crs):
    assert_is_grid(read(write_projected(tmp_path / name, GRID, crs)))


@pytest.mark.parametrize("spelling", [int, float, "0{}".format, "ID{}".format])
def test_the_code_is_found_among_other_properties_however_it_is_spelled(tmp_path, spelling):
    def properties(code):
        return {"name": "x", "area": 12.5, "parent": 101, "KAB": spelling(code), "tags": [1, 2]}

    assert_is_grid(read(geojson(tmp_path, properties)))


def test_two_properties_that_match_differently_need_a_choice(tmp_path):
    file = geojson(tmp_path, lambda code: {"new": code, "old": str(205 - int(code))})
    with pytest.raises(InputError, match="new, old all match"):
        read(file)
    assert_is_grid(read(file, code="NEW"))
    with pytest.raises(InputError, match="Did you mean 'new'"):
        read(file, code="neww")


def test_row_numbers_are_not_taken_for_codes(tmp_path):
    file = geojson(tmp_path, lambda code: {"OBJECTID": int(code) - 100, "kab": code})
    with pytest.raises(InputError, match="no property holds"):
        read(file, ["1", "2", "3", "4"])


def test_an_error_lists_what_each_side_lacks(tmp_path):
    with pytest.raises(InputError, match=r"(?s)lack the areas 999.*table lacks the codes 103, 104"):
        read(geojson(tmp_path), ["101", "102", "999"])


def test_extra_features_can_be_ignored_but_missing_ones_cannot(tmp_path):
    assert list(read(geojson(tmp_path), ["102", "101"], extra_features="ignore")) == ["102", "101"]
    with pytest.raises(InputError, match="lack the areas 999"):
        read(geojson(tmp_path), ["101", "999"], extra_features="ignore")


def test_features_of_one_area_are_dissolved_and_a_bow_tie_is_mended(tmp_path):
    bow_tie = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    features = [
        ({"code": "a"}, GRID["101"]),
        ({"code": "b"}, bow_tie),
        ({"code": "a"}, GRID["102"]),
    ]
    found = read(write_geojson(tmp_path / "a.json", [*features, ({"code": "a"}, None)]), "ab")
    assert found["a"].equals(shapely.box(106, -6, 106.2, -5.9))
    assert found["b"].is_valid
    assert found["b"].area == pytest.approx(2)


def test_an_area_needs_a_polygon(tmp_path):
    with pytest.raises(InputError, match="no polygon: 101"):
        read(geojson(tmp_path, shapes={**GRID, "101": shapely.Point(106, -6)}))


def test_layers(tmp_path):
    write_projected(tmp_path / "a.gpkg", squares(1, 1), layer="provinces")
    file = write_projected(tmp_path / "a.gpkg", GRID, layer="districts")
    with pytest.raises(InputError, match=r"(?s)several layers.*provinces, districts"):
        read(file)
    assert_is_grid(read(file, layer="districts"))


def test_a_shapefiles_parts_are_sources_and_a_lost_one_is_named(tmp_path):
    file = write_projected(tmp_path / "a.shp", GRID)
    tracked = project_files(BoundaryFile(file=file).side_files)
    assert [name[-3:] for name in tracked] == ["cpg", "dbf", "prj", "shx"]
    (tmp_path / "a.prj").unlink()
    with pytest.raises(InputError, match=r"(?s)out of range.*areas.boundaries.crs"):
        read(file)
    assert_is_grid(read(file, crs="EPSG:32748"))
    (tmp_path / "a.dbf").unlink()
    with pytest.raises(InputError, match=r"lacks its \.dbf"):
        read(file)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not GeoJSON"),
        ("<OGRVRTDataSource/>", "not GeoJSON"),
        ('{"type": "FeatureCollection", "features": [{', "damaged"),
        ('{"type": "FeatureCollection", "features": []}', "no shapes"),
        ('{"crs": {"type": "link", "properties": {"href": "a.crs"}}}', "links are not followed"),
    ],
)
def test_unusable_files(tmp_path, content, cause):
    (tmp_path / "a.geojson").write_text(content)
    with pytest.raises(InputError, match=cause):
        read(str(tmp_path / "a.geojson"))


@pytest.mark.parametrize("crs", ["EPSG:3460", "EPSG:32760", "EPSG:3832"])
def test_areas_across_the_180th_meridian_stay_whole_and_side_by_side(tmp_path, crs):
    fiji = squares(3, 1, origin=(179.85, -17.0))
    found = read(write_projected(tmp_path / "areas.gpkg", fiji, crs), fiji)
    for code, shape in fiji.items():
        assert found[code].hausdorff_distance(shape) < 1e-4


def test_an_area_that_is_cut_at_the_180th_meridian_is_joined(tmp_path):
    cut = shapely.MultiPolygon([shapely.box(179, 0, 180, 1), shapely.box(-180, 0, -179, 1)])
    found = read(geojson(tmp_path, shapes={"101": cut}), ["101"])
    assert found["101"].equals(shapely.box(179, 0, 181, 1))


def test_areas_across_the_prime_meridian_stay_where_they_are(tmp_path):
    ghana = squares(3, 1, origin=(-0.15, 6.0))
    assert read(geojson(tmp_path, shapes=ghana), ghana)["101"].equals(ghana["101"])
