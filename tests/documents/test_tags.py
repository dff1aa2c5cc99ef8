import io

import pytest
from PIL import Image
from pypdf import PdfReader

from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.pdf import html_to_pdf
from tests.documents.made_up import publication

MADE_UP = publication(8, 2, 3, language="id", draft=True)


@pytest.fixture(scope="module")
def bulletin():
    return PdfReader(io.BytesIO(render_bulletin(MADE_UP)))


def tagged(pdf, kind):
    """The elements of the structure tree that have this tag, in reading order."""
    waiting = [pdf.root_object["/StructTreeRoot"]]
    while waiting:
        node = waiting.pop().get_object()
        if isinstance(node, dict):
            if node.get("/S") == f"/{kind}":
                yield node
            waiting.extend(reversed(node.get("/K", [])))


def test_a_pdf_is_tagged_and_has_its_language_and_title(bulletin):
    root = bulletin.root_object
    assert root["/MarkInfo"]["/Marked"].value
    assert root["/ViewerPreferences"]["/DisplayDocTitle"].value
    assert root["/Lang"] == "id"
    assert bulletin.metadata.title.endswith("Triwulan I 2022")
    assert all(next(tagged(bulletin, kind)) for kind in ("H1", "H2", "L"))


def test_each_chart_says_what_it_shows(bulletin):
    texts = [figure["/Alt"] for figure in tagged(bulletin, "Figure")]
    assert len(texts) == len(set(texts)) == 6
    latest = MADE_UP.tables["estimates"].query("period == '2022Q1'")
    highest = latest.loc[latest["estimate"].idxmax()]
    total = MADE_UP.tables["totals"]["estimate"].iloc[-1]
    assert f"berakhir pada {total:.1f}%".replace(".", ",") in texts[0]
    assert f"Tertinggi: {highest['name']}," in texts[1]
    assert f"{highest['estimate']:.1f}%".replace(".", ",") in texts[1]
    assert all(f"{name}: " in " ".join(texts[-2:]) for name in latest["name"])


def test_a_figure_in_a_table_has_the_heads_of_its_row_and_column(bulletin):
    heads = {head["/ID"] for head in tagged(bulletin, "TH")}
    cells = [cell["/A"]["/Headers"] for cell in tagged(bulletin, "TD")]
    in_body = [each for each in cells if len(each) == 2]
    assert len(in_body) > 0.9 * len(cells)
    assert {head for each in in_body for head in each} <= heads


def test_an_offices_image_without_a_text_is_known_by_its_name():
    image = io.BytesIO()
    Image.new("RGB", (8, 8), "red").save(image, "png")
    pdf = html_to_pdf('<img src="seal.png">', {"seal.png": image.getvalue()}, language="es")
    pdf = PdfReader(io.BytesIO(pdf))
    assert [figure["/Alt"] for figure in tagged(pdf, "Figure")] == ["seal"]
    assert pdf.root_object["/Lang"] == "es"
