"""What is written straight into the PDF, against WeasyPrint's own setting of the same."""

import io

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from panelsae.documents import typesetting
from panelsae.documents.charts.canvas import Canvas, Strip
from panelsae.documents.exhibit import Exhibit
from panelsae.documents.fonts import SANS_BY_WEIGHT
from panelsae.documents.language import MINUS
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.documents.sections import Section
from panelsae.errors import InputError
from tests.documents.made_up import publication
from tests.documents.test_tags import tagged

STYLES = ["", "lead", "rise", "fall", "quiet", "unclear", "untested", "fail"]
NAMES = ["Short", "A name so long that it takes a second line " * 3, "", "Երևան", "(7)"]
TABLE = Table(
    "Figures",
    [
        PrintedColumn("Code", kind="label"),
        PrintedColumn("Area", kind="name"),
        *map(PrintedColumn, "ABC"),
    ],
    [
        Row(
            [str(n), NAMES[n % 5], f"†** {n}.5", f"▼ {MINUS}{n**7:,}", ["", "x", "Ե 4"][n % 3]],
            kind=["", "", "", "", "", "group", "total"][n % 7],
            styles={0: "quiet", 3: STYLES[n % 8]},
        )
        for n in range(40)
    ],
)


def report(section, **release):
    content = dict.fromkeys(("place", "cover_picture", "verdict", "key_figures", "reasons"), "")
    content |= {"gates": Table("", [], []), "warnings": [], "chapters": [("Title", [section])]}
    edition = publication(2, 1, 1, location=None, **release).edition
    return PdfReader(io.BytesIO(typesetting.typeset("quality.html", edition, content)))


def marked_texts(page):
    """The place, size, colour and font of the first text in each piece of marked content."""
    found, state, saved = {}, {}, []
    for operands, operator in page.get_contents().operations:
        state[operator] = operands
        if operator == b"q":
            saved.append(dict(state))
        elif operator == b"Q":
            state |= saved.pop()
        elif operator in (b"Tj", b"TJ"):
            font, size = state[b"Tf"]
            name = page["/Resources"]["/Font"][font]["/BaseFont"]
            numbers = [float(each) for each in (*state[b"Tm"][4:], size, *state[b"rg"])]
            found.setdefault(state[b"BDC"][1]["/MCID"], ("Semi" in name, numbers))
    return found


def cells(pdf):
    """Each data cell's page, heads and text, as a screen reader finds them."""
    heads = {head["/ID"]: number for number, head in enumerate(tagged(pdf, "TH"))}
    pages = {page.indirect_reference: number for number, page in enumerate(pdf.pages)}
    texts = [marked_texts(page) for page in pdf.pages]
    parents = pdf.root_object["/StructTreeRoot"]["/ParentTree"]["/Nums"][1::2]
    for cell in tagged(pdf, "TD"):
        page, holder, text = pages[cell.raw_get("/Pg")], cell, None
        assert cell.indirect_reference in cell["/P"]["/K"]
        while holder["/K"] and not isinstance(holder["/K"][0], int):
            holder = holder["/K"][0].get_object()
        if holder["/K"]:
            assert parents[page][holder["/K"][0]] == holder.indirect_reference
            text = texts[page][holder["/K"][0]]
        yield page, [heads[each] for each in cell["/A"]["/Headers"]], text


def test_figures_stand_read_and_are_tagged_as_weasyprint_would_have_them(tmp_path):
    section, style = Section("Tables", "", tables=[TABLE]), tmp_path / "office.css"
    style.write_text("")
    ours, theirs = report(section), report(section, templates=[str(style)])
    assert "/Sans400" in ours.pages[0]["/Resources"]["/Font"]
    assert "/Sans400" not in theirs.pages[0]["/Resources"]["/Font"]
    for one, other in zip(ours.pages, theirs.pages, strict=True):
        assert one.extract_text().split() == other.extract_text().split()
    found = list(cells(ours))
    assert len({page for page, _, _ in found}) > 1
    for (*place, text), (*their_place, their_text) in zip(found, cells(theirs), strict=True):
        assert place == their_place
        assert (text and text[0]) == (their_text and their_text[0])
        if text:
            assert text[1][:2] == pytest.approx(their_text[1][:2], abs=0.3)
            assert text[1][2:] == pytest.approx(their_text[1][2:], abs=0.002)


def chart(*labels):
    canvas = Canvas(120, 30)
    canvas.add(np.array([(1, 2), (3, 4), (np.nan, 0), (5, 6), (7, 8)]), colour="#ff0000")
    for row, label in enumerate(labels):
        canvas.text(10, 5 + 5 * row, label)
    return Section("Charts", "", exhibits=[Exhibit("Chart", "", [Strip(canvas.picture())])])


def test_a_chart_has_its_lines_and_its_labels_in_any_script_with_their_own_glyphs():
    page = report(chart("Ñandú <b>", "Երևան")).pages[-1]
    assert (
        b"1.00 2.00 m\n3.00 4.00 l\n5.00 6.00 m\n7.00 8.00 l\nS" in page.get_contents().get_data()
    )
    assert "Ñandú<b>Երևան" in "".join(page.extract_text().split())
    font = page["/Resources"]["/Font"]["/Sans400"]["/DescendantFonts"][0]
    embedded = TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].get_data()))
    glyphs, whole = (
        np.frombuffer(font["/CIDToGIDMap"].get_data(), ">u2"),
        TTFont(SANS_BY_WEIGHT[400]),
    )
    for code in map(ord, "Ñandú<b>"):
        drawn = embedded["glyf"][embedded.getGlyphName(glyphs[code])]
        wanted = whole["glyf"][whole.getBestCmap()[code]]
        assert drawn.getCoordinates(embedded["glyf"])[0] == wanted.getCoordinates(whole["glyf"])[0]


def test_a_label_that_no_font_has_is_an_error():
    with pytest.raises(InputError, match=r"U\+5317"):
        report(chart("\u5317"))


def test_a_chart_whose_place_is_lost_is_an_error(monkeypatch):
    monkeypatch.setattr(typesetting, "stand_in", lambda *_: b'<svg viewBox="0 0 9 9"/>')
    with pytest.raises(RuntimeError, match="no place for 1 of the charts"):
        report(chart())
