import builtins
import io
import re
from pathlib import Path

import pytest
import weasyprint
from PIL import Image
from pydantic import ValidationError
from pypdf import PdfReader

from panelsae.config.release import ReleaseSettings
from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.pdf import html_to_pdf
from panelsae.errors import InputError, PanelsaeError
from panelsae.runner.bundle import REPORTS
from tests.documents.made_up import pages, publication


@pytest.fixture(autouse=True)
def project_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (8, 8), "red").save("seal.png")


def bulletin(files, **release):
    for name, text in files.items():
        Path(name).write_text(text)
    return render_bulletin(publication(2, 1, 1, location=None, templates=list(files), **release))


def test_a_note_s_heading_moves_to_the_next_page_with_its_text():
    style = (REPORTS / "style.css").read_text()
    rules = "".join(re.findall(r"^d[td] \{.*$", style, re.MULTILINE))
    html = f"""<style>@page {{ size: 90mm 50mm; margin: 0 }} {rules}</style>
        <p style="height: 35mm; margin: 0">Before</p><dl><dt>Heading</dt><dd>{"text " * 30}</dd>"""
    first, second = pages(weasyprint.HTML(string=html).write_pdf())
    assert (first, second[:7]) == ("Before", "Heading")


def test_an_office_overrides_templates_style_colours_and_logo():
    files = {
        "about.html": '{% include "panelsae/about.html" %}<p>Issued {{ edition.period }}</p>',
        "office.css": ".headline::after { content: ' (provisional)' }",
    }
    pdf = bulletin(files, logo="seal.png", colours={"primary": "#663300"})
    text, cover = pages(pdf), PdfReader(io.BytesIO(pdf)).pages[0]
    assert "(provisional)" in text[1]
    assert "About this release" in text[-1]
    assert "Issued Quarter 1 2022" in text[-1]
    assert len(cover.images) == 1
    assert b"0.4 0.2 0 rg" in cover.get_contents().get_data()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"covre.html": ""}, "replaces no template.*Did you mean 'cover.html'"),
        ({"cover.html": "\n{% if %}"}, "cover.html, line 2"),
        ({"cover.html": "{{ edition.tilte }}"}, "cover.html, line 1.*tilte"),
        ({"cover.html": "{{ t('no.phrase') }}"}, "cover.html, line 1.*no.phrase"),
    ],
)
def test_a_faulty_template_is_placed(files, message):
    with pytest.raises(InputError, match=message):
        bulletin(files)


def test_a_file_that_was_not_handed_over_is_not_read():
    url = Path("seal.png").resolve().as_uri()
    with pytest.raises(InputError) as caught:
        html_to_pdf(f'<img src="{url}"><p style="background: url(gone.png)">Text</p>', {})
    assert len(caught.value.problems) == 2
    assert "gone.png" in str(caught.value)
    assert url in str(caught.value)


def test_a_broken_image_is_an_error():
    with pytest.raises(InputError, match=r"logo\.png"):
        html_to_pdf('<img src="logo.png">', {"logo.png": b"not an image"})


def test_a_character_that_no_font_has_is_an_error():
    with pytest.raises(InputError, match=r"U\+5317"):
        html_to_pdf("<p>\u5317</p>", {})


def test_missing_pango_gives_the_command(monkeypatch):
    real_import = builtins.__import__

    def without_pango(name, *others, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *others, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    monkeypatch.setattr("shutil.which", lambda name: name == "dnf")
    with pytest.raises(PanelsaeError, match="Run: sudo dnf install pango"):
        html_to_pdf("", {})


@pytest.mark.parametrize(
    "settings",
    [
        {"colours": {"primary": "navy"}},
        {"templates": ["a/x.css", "b/x.css"]},
        {"templates": ["english.yaml"]},
    ],
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValidationError):
        ReleaseSettings(**settings)
