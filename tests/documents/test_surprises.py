import pytest

from panelsae.artifacts.estimation import Break, Contradiction
from panelsae.documents.indicator_figures import figures_of
from panelsae.documents.news import findings
from panelsae.documents.quality_report import _indicator_sections
from panelsae.documents.surprises import surprise_section
from tests.documents.made_up import publication


@pytest.fixture
def made_up():
    made_up = publication(names=list("ABCDEFGHIJ"))
    code = made_up.areas.set_index("name")["area"]
    fit = made_up.edition.quality.indicators["rate_0"].fit
    fit.options["breaks"] = True
    fit.breaks = [
        Break(area=code["A"], period="2021Q1", probability=1, direction="rise"),
        Break(area=code["B"], period="2021Q2", probability=0.62, direction="rise"),
        Break(area=code["J"], period="2022Q1", probability=0.9, direction="fall"),
    ]
    fit.contradictions = [
        Contradiction(area=code["C"], period="2021Q1", direction="below"),
        Contradiction(area=code["C"], period="2021Q3", direction="below"),
        Contradiction(area=code["D"], period="2022Q1", direction="above"),
    ]
    return made_up


def told(made_up, province=None):
    return " ".join(each.striptags() for each in findings(figures_of(made_up, "rate_0", province)))


def test_the_bulletin_names_the_sudden_changes_of_the_last_year(made_up):
    assert "sudden rise is likely in B (from about Q2 2021)." in told(made_up)
    assert "sudden fall is likely in J (from about Q1 2022)." in told(made_up)


def test_a_provinces_bulletin_names_only_its_own(made_up):
    province = made_up.areas.set_index("name")["province"]
    other = next(each for each in province if each != province["J"])
    assert "sudden fall" in told(made_up, province["J"])
    assert "sudden fall" not in told(made_up, other)


def test_the_quality_report_lists_them_all_with_the_latest_first(made_up):
    breaks, contradictions = surprise_section(figures_of(made_up, "rate_0")).tables
    assert [row.cells for row in breaks.rows] == [
        ["J", "Q1 2022", "Fall", "90"],
        ["B", "Q2 2021", "Rise", "62"],
        ["A", "Q1 2021", "Rise", "99"],
    ]
    assert [row.cells for row in contradictions.rows] == [
        ["D", "Q1 2022", ""],
        ["C", "", "Q1 2021, Q3 2021"],
    ]


def test_a_remainder_claims_no_agreement_with_a_model_that_it_lacks(made_up):
    section = surprise_section(figures_of(made_up, "rate_0"))
    assert section in _indicator_sections(made_up, "rate_0")
    made_up.edition.quality.indicators["rate_0"].of = "rate_0"
    assert section not in _indicator_sections(made_up, "rate_0")
