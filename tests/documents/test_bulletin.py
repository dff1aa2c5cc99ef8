import io
import os
import re
import subprocess
import sys
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader

from panelsae.documents import bulletin
from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.typesetting import typeset
from panelsae.errors import InputError
from tests.documents.made_up import FINGERPRINT, pages, publication

NAMES = ["Kota $5 & $6", "<b>Bold</b>", "=1+1", "[[x]] $name {{ 1 }}"]


def shown(value, decimals=1):
    """English formatting, by other means than the product's."""
    rounded = Decimal(repr(float(value))).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
    return f"{rounded:,}"


@pytest.fixture(scope="module")
def made_up():
    return publication(names=NAMES, synthetic=True, draft=True, title="Work & $pay$ <i>now</i>")


@pytest.fixture(scope="module")
def pdf(made_up):
    return render_bulletin(made_up)


@pytest.fixture(scope="module")
def text(pdf):
    return pages(pdf)


def test_the_table_holds_the_published_figures(made_up, text):
    estimates = made_up.tables["estimates"]
    marks = {"caution": "* ", "unreliable": "** ", "no_sample": "†", "reliable": ""}
    latest = estimates[(estimates["period"] == "2022Q1") & (estimates["flag"] != "suppressed")]
    assert len(latest) == 9
    for row in latest.to_dict("records"):
        figures = " ".join(shown(row[name]) for name in ("estimate", "lower", "upper", "rse"))
        mark = re.escape(marks[row["flag"]]) + r"\** " * (row["flag"] == "no_sample")
        start = re.escape(f"{row['area']} {row['name']} ")
        assert re.search(start + mark + re.escape(f"{figures} {row['count']:,}"), " ".join(text))


def test_the_history_holds_every_period_and_withholds_what_is_suppressed(made_up, text):
    unmarked = re.sub(r"[*†]+ ", "", " ".join(text))
    for name, rows in made_up.tables["estimates"].groupby("name"):
        figures = ["x" if pd.isna(value) else shown(value) for value in rows["estimate"]]
        assert " ".join([name, *figures]) in unmarked


def test_the_first_inside_page_has_the_news(made_up, text):
    total = made_up.tables["totals"].iloc[-1]
    assert f"Unemployment rate at {shown(total['estimate'])}%" in text[1]
    assert f"{round(total['count'], -3):,}" in text[1]


def test_the_first_chart_leaves_room_for_the_list_of_other_indicators(monkeypatch):
    def opening(template, edition, content):
        first, *others = content["chapters"]
        chapters = [replace(first, rankings=[], series=None, tables=[])]
        chapters += [replace(chapters[0], overview=None, findings=[]) for _ in others]
        return typeset(template, edition, content | {"chapters": chapters})

    monkeypatch.setattr(bulletin, "typeset", opening)
    for costly in ("rankings", "area_series"):
        monkeypatch.setattr(bulletin.exhibits, costly, lambda *_: [])
    page = pages(render_bulletin(publication(6, 2, 5, kinds=["rate"] * 5, location=None)))[1]
    assert "Also in this bulletin" in page
    assert "The rate over time" in page


def test_every_page_is_marked_and_numbered(text):
    for number, page in enumerate(text, 1):
        assert "Synthetic data" in page
        assert "DRAFT, not for publication" in page
        assert FINGERPRINT in page
        assert number == 1 or re.search(rf"{FINGERPRINT} {number}\b", page)


def test_users_text_stays_text(text):
    assert "Work & $pay$ <i>now</i>" in text[0]
    (ranking,) = (page for page in text if "Districts from highest to lowest" in page)
    for name in NAMES[:2] + NAMES[3:]:
        assert name.replace(" ", "") in ranking.replace(" ", "")


def test_it_is_a4_with_bookmarks_vector_charts_and_embedded_fonts(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    assert [entry.title for entry in reader.outline][1:3] == [
        "Across the districts",
        "How the districts compare",
    ]
    for page in reader.pages:
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert not page.images
        for font in page["/Resources"]["/Font"].values():
            descriptor = font["/DescendantFonts"][0]["/FontDescriptor"]
            assert "Source-S" in descriptor["/FontName"]
            assert "/FontFile2" in descriptor


def test_a_province_in_indonesian_with_two_indicators():
    made_up = publication(periods=2, kinds=("rate", "mean"), location="points", language="id")
    text = " ".join(pages(render_bulletin(made_up, "02")))
    latest = made_up.tables["estimates"].query("period == '2022Q1' and indicator == 'mean_1'")
    for row in latest.itertuples():
        if row.province == "02":
            assert shown(row.estimate, 0).replace(",", ".") in text
        else:
            assert row.name not in text
    province = made_up.tables["provinces"].query("indicator == 'rate_0'").iloc[-1]
    assert f"terbuka sebesar {shown(province['estimate']).replace('.', ',')}%" in text
    assert "Triwulan I 2022" in text
    assert not re.search(r"\b(the|of|and|Synthetic|sintetis|DRAF)\b", text)


def test_one_period_without_provincial_figures_or_locations():
    made_up = publication(provinces=1, periods=1, last="2021", location=None, aggregates=False)
    text = " ".join(pages(render_bulletin(made_up)))
    estimates = made_up.tables["estimates"]["estimate"]
    assert f"{shown(estimates.median())}%" in text
    assert not re.search(r"Across the districts|over time|Change on|\bnan\b", text)


def test_an_unknown_province_is_named():
    with pytest.raises(InputError, match=r"(?s)no province 7.*01, 02"):
        render_bulletin(publication(), "7")


_RENDER = """
import pathlib
from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.workbook import write_workbook
from tests.documents.made_up import publication
from tests.web.pages import write_page

made_up = publication(4, 1, 2, logo="logo.png")
write_workbook(made_up, pathlib.Path("book.xlsx"))
write_page(made_up, pathlib.Path("release.html"))
pathlib.Path("release.pdf").write_bytes(render_bulletin(made_up))
"""


def test_the_bytes_depend_on_no_folder_clock_locale_or_matplotlibrc(tmp_path):
    settings = {
        "plain": {"TZ": "UTC", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "1"},
        "other folder": {
            "TZ": "Asia/Jakarta",
            "LC_ALL": "POSIX",
            "LANGUAGE": "tr_TR",
            "PYTHONHASHSEED": "2",
            "SOURCE_DATE_EPOCH": "1700000000",
            "FONTCONFIG_FILE": os.devnull,
        },
    }
    for name, variables in settings.items():
        folder = tmp_path / name
        folder.mkdir()
        Image.new("RGB", (8, 8), "red").save(folder / "logo.png")
        if name != "plain":
            (folder / "matplotlibrc").write_text("lines.linestyle: --\nxtick.major.pad: 9\n")
        root = Path(__file__).parents[2]
        environment = os.environ | variables | {"PYTHONPATH": f"{root}:{root / 'workflow'}"}
        subprocess.run([sys.executable, "-c", _RENDER], cwd=folder, env=environment, check=True)
    for file in ("release.pdf", "release.html", "book.xlsx"):
        first, second = ((tmp_path / name / file).read_bytes() for name in settings)
        assert first == second
