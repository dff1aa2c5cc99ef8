import json
import zipfile

import frictionless
import openpyxl
import pandas as pd
import pyogrio.raw
import pytest
import shapely
from python_calamine import CalamineWorkbook

from panelsae.artifacts.published import ESTIMATES_CSV, PUBLISHED_TABLES
from panelsae.documents.datapackage import write_datapackage
from panelsae.documents.geojson import write_geojson
from panelsae.documents.workbook import write_workbook
from panelsae.files import write_archive
from tests.documents.made_up import FINGERPRINT, publication

NAMES = ["=1+1", "007", "https://example.invalid", 'A; "b", c']


@pytest.fixture(scope="module")
def made_up():
    return publication(kinds=("rate", "mean"), names=NAMES, synthetic=True, title="=SUM(A1)")


def test_the_workbook_holds_the_tables_and_users_text_as_text(made_up, tmp_path):
    write_workbook(made_up, tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    head, *rows = book["estimates"].values
    read = ESTIMATES_CSV.typed(pd.DataFrame(rows, columns=head))
    pd.testing.assert_frame_equal(read, made_up.tables["estimates"])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    notes = " ".join(str(cell) for row in book.worksheets[0].values for cell in row)
    for wanted in ("=SUM(A1)", FINGERPRINT, "Synthetic data", "Rp a month", "direct_se"):
        assert wanted in notes


@pytest.mark.parametrize("limit", [0, 10**6])
def test_cells_keep_their_formats_and_odd_text(limit, tmp_path, monkeypatch):
    monkeypatch.setattr("panelsae.documents.workbook._CELLS_IN_MEMORY", limit)
    names = [" <a> & b ", "bell\x07", "_x0041_", "北京"]
    made_up = publication(4, 1, 2, kinds=("rate", "mean"), names=names)
    estimates = made_up.tables["estimates"]
    estimates.loc[:1, "direct"] = [1.25e-9, -3e21]
    write_workbook(made_up, tmp_path / "book.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "book.xlsx")
    head, *rows = book.get_sheet_by_name("estimates").to_python()
    assert [row[head.index("name")] for row in rows] == estimates["name"].tolist()
    assert [row[head.index("direct")] for row in rows[:2]] == [1.25e-9, -3e21]
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", read_only=True)["estimates"]
    assert (sheet.max_row, sheet.max_column) == (len(estimates) + 1, len(head))
    formats = {
        (row[0].value, name, cell.number_format)
        for row in sheet.iter_rows(min_row=2)
        for name, cell in zip(head, row, strict=True)
        if name in ("estimate", "rse") and cell.value is not None
    }
    assert formats == {
        ("rate_0", "estimate", "#,##0.0"),
        ("rate_0", "rse", "#,##0.0"),
        ("mean_1", "estimate", "#,##0"),
        ("mean_1", "rse", "#,##0.0"),
    }


def test_the_data_package_is_valid_and_notices_a_changed_file(made_up, tmp_path):
    files = {table.name: tmp_path / table.file_name for table in PUBLISHED_TABLES}
    for table in PUBLISHED_TABLES:
        table.write(made_up.tables[table.name], files[table.name])
    package = tmp_path / "datapackage.json"
    write_datapackage(made_up, files, package)
    report = frictionless.validate(str(package))
    assert report.flatten(["type", "note"]) == []
    assert len(report.tasks) == len(PUBLISHED_TABLES)
    files["totals"].write_text(files["totals"].read_text().replace("2021Q1", "2020Q1"))
    assert frictionless.validate(str(package)).flatten(["type"]) == [["hash-count"]]


def test_geojson_joins_figures_to_shapes_by_code(made_up, tmp_path):
    file = tmp_path / "estimates.geojson"
    write_geojson(made_up, made_up.boundaries.iloc[::-1], file)
    meta, _, wkb, fields = pyogrio.raw.read(file)
    read = pd.DataFrame(dict(zip(meta["fields"], fields, strict=True)))
    latest = made_up.tables["estimates"].query("period == '2022Q1' and indicator == 'mean_1'")
    assert read["mean_1.estimate"].tolist() == pytest.approx(list(latest["estimate"]), nan_ok=True)
    shapes, given = shapely.from_wkb(wkb), shapely.from_wkb(made_up.boundaries["geometry"])
    assert shapely.hausdorff_distance(shapes, given).max() < 1e-5
    assert shapely.is_ccw(shapely.get_exterior_ring(shapes)).all()
    assert json.loads(file.read_text())["features"][2]["properties"]["rate_0.estimate"] is None


def test_the_archive_has_no_dates_or_folders(tmp_path):
    (tmp_path / "32.pdf").write_bytes(b"content")
    write_archive([tmp_path / "32.pdf"], tmp_path / "all.zip")
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert archive.read("32.pdf") == b"content"
        assert archive.getinfo("32.pdf").date_time == (1980, 1, 1, 0, 0, 0)
