from dataclasses import replace

import pytest

from panelsae.config.release import ReleaseSettings
from panelsae.documents.bulletin import render_bulletin
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.edition import Edition
from panelsae.documents.history_notes import revision_sentences
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.news import findings
from tests.benchmarking.cases import make_inputs
from tests.documents.made_up import FINGERPRINT, UNEMPLOYMENT, pages
from tests.quality.releases import release
from tests.quality.years import corrected, split_release, until


def contents_of(tables, report, **settings):
    areas = tables["estimates"][["area", "name", "province"]].drop_duplicates()
    areas = areas.assign(province_name="P" + areas["province"])
    edition = Edition(ReleaseSettings(**settings), report, FINGERPRINT)
    return ReleaseContents(edition, {"jobless": UNEMPLOYMENT}, tables, areas, None)


def told(contents, province=None):
    return " ".join(revision_sentences([figures_of(contents, "jobless", province)]))


@pytest.fixture(scope="module")
def split(tmp_path_factory):
    return split_release(tmp_path_factory.mktemp("split"))


def test_a_corrected_bulletin_tells_of_the_correction_the_revision_and_the_break(split):
    contents = contents_of(*split, correction="The <b>weights</b> were wrong.", max_series=4)
    text = pages(render_bulletin(contents))
    assert all("Correction: this release corrects" in page for page in text)
    assert "Correction. The <b>weights</b> were wrong." in text[1]
    assert "breaks the series for Area 2c and Area 2d in Q2 2021" in text[1]
    whole = " ".join(text)
    assert "In P2 the districts have changed, so all figures there for Q1 2020 to Q1 2021" in whole
    assert "repeated unchanged" not in whole
    assert "b Break in the series" in whole.replace("\N{NO-BREAK SPACE}", " ")


def test_each_province_is_told_its_own_past_in_either_language(split):
    assert "repeated unchanged" in told(contents_of(*split), "1")
    indonesian = contents_of(*split, language="id", correction={"en": "Weights", "id": "Penimbang"})
    assert "Susunan kabupaten/kota di P2 berubah" in told(indonesian, "2")
    assert "memutus deret Area 2c dan Area 2d" in findings(figures_of(indonesian, "jobless"))[-1]
    assert (indonesian.edition.correction, indonesian.edition.notices[0][:5]) == (
        "Penimbang",
        "Ralat",
    )
    assert replace(indonesian.edition, release=ReleaseSettings()).notices == []


def test_readers_learn_whether_a_correction_was_taken_in(tmp_path):
    first = release(tmp_path, until(make_inputs(), "2021Q1"))
    kept = contents_of(*release(tmp_path, corrected(), first, revisions="keep"))
    assert "The data for Q3 2020 has since changed" in told(kept)
    assert "has since changed" in findings(figures_of(kept, "jobless"))[-1]
    taken = release(tmp_path, corrected(), first, revisions="keep", revise_periods=["2020Q3"])
    assert told(contents_of(*taken)).endswith("again, from the data as it now stands.")
