"""The pages must agree with each other and with the repository."""

import re

import pytest
import yaml

import panelsae
from panelsae.artifacts.published import ALL_TABLES
from panelsae.config.quality import GateSettings
from tests.manual.pages import PAGES, prose, read
from tests.shared_data import ROOT


def links(page):
    """Each link within the repository, as its file and its anchor."""
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(read(page)))
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in targets]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", prose(read(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    broken = [
        (file.name, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(PAGES) - {file for file, _ in links(ROOT / "README.md")} == {ROOT / "README.md"}


def test_every_table_of_a_release_is_named_among_the_outputs():
    page = read("docs/outputs.md")
    assert [table.file_name for table in ALL_TABLES if f"`{table.file_name}`" not in page] == []


def test_every_gate_is_described():
    gates = GateSettings.model_fields.keys() - {"significance"}
    assert gates - set(re.findall(r"^\| `(\w+)`", read("docs/quality.md"), re.MULTILINE)) == set()


def test_every_example_is_listed():
    listed = re.findall(r"^\| `(\w+)` \|", read("examples/README.md"), re.MULTILINE)
    assert sorted(listed) == sorted(each.parent.name for each in ROOT.glob("examples/*/config"))


def test_the_citation_is_of_this_version():
    assert yaml.safe_load(read("CITATION.cff"))["version"] == panelsae.__version__
