from string import Template
from typing import get_args

import pandas as pd
import pytest

from panelsae.artifacts.benchmarking import BenchmarkCode
from panelsae.artifacts.cleaning import DepartureKind, Reason
from panelsae.artifacts.published import COLUMNS, PUBLISHED_TABLES
from panelsae.artifacts.quality import GateCode
from panelsae.artifacts.survey import Exclusion, PanelSource
from panelsae.config.release import ReleaseSettings, Wording
from panelsae.documents.amounts import Amounts
from panelsae.documents.language import MINUS, Words, read_phrases
from panelsae.errors import InputError
from panelsae.models.catalogue import specifications
from panelsae.runner.bundle import REPORTS

ENGLISH, INDONESIAN = (Words(ReleaseSettings(language=each)) for each in ("en", "id"))


def test_the_translations_have_the_same_phrases_and_values():
    english, indonesian = (read_phrases(REPORTS / f"translations/{x}.yaml") for x in ("en", "id"))

    def values(phrase):
        names = set(Template(phrase).get_identifiers())
        return {name for name in names if not name.lower().startswith(("area", "province"))}

    for key, phrase in english.items():
        assert Template(phrase).is_valid(), key
        if not key.endswith(".one") and not key.startswith("period."):
            assert values(indonesian[key]) - {"noun"} == values(phrase) - {"noun"}, key
    extra = {key.partition(".")[0] for key in indonesian.keys() - english.keys()}
    assert extra == {"field", "file", "warning"}


@pytest.mark.parametrize(
    ("group", "names"),
    [
        ("model", specifications()),
        ("gate", get_args(GateCode)),
        ("warning", get_args(BenchmarkCode) + get_args(DepartureKind)),
        ("reason", get_args(Reason) + get_args(Exclusion)),
        ("panel_source", get_args(PanelSource)),
        ("field", COLUMNS),
        ("file", [table.name for table in PUBLISHED_TABLES]),
    ],
)
def test_everything_that_a_record_can_name_has_a_phrase(group, names):
    assert [name for name in names if f"{group}.{name}" not in INDONESIAN] == []


@pytest.mark.parametrize(
    ("value", "decimals", "english", "indonesian"),
    [
        (1234567.891, 2, "+1,234,567.89", "+1.234.567,89"),
        (7.25, 1, "+7.3", "+7,3"),
        (-2.5, 0, f"{MINUS}3", f"{MINUS}3"),
        (-0.04, 1, "0.0", "0,0"),
    ],
)
def test_numbers(value, decimals, english, indonesian):
    assert ENGLISH.number(value, decimals, signed=True) == english
    assert INDONESIAN.number(value, decimals, signed=True) == indonesian


def test_periods():
    labels = ["2021Q4", "2021H2", "2021"]
    assert [ENGLISH.period(each, "short") for each in labels] == ["Q4 2021", "H2 2021", "2021"]
    assert list(map(INDONESIAN.period, labels)) == ["Triwulan IV 2021", "Semester II 2021", "2021"]


def test_a_mean_has_its_currency_and_about_three_digits():
    def written(wording, value):
        amounts = Amounts.of("key", "mean", wording, INDONESIAN, pd.Series([value]))
        return amounts.full(value).replace("\N{NO-BREAK SPACE}", " ")

    assert (
        written(Wording(currency="Rp", unit_label="sebulan"), 1250000.4) == "Rp 1.250.000 sebulan"
    )
    assert written(Wording(currency="$"), -45.678) == f"{MINUS}$45,7"
    assert written(Wording(unit_label={"en": "years", "id": "tahun"}), 6.789) == "6,79 tahun"


def test_the_levels_take_the_offices_terms():
    words = Words(ReleaseSettings(terms={"area": "urban area"}))
    assert words("figure.ranking") == "Urban areas from highest to lowest"


def test_an_office_rewords_a_phrase_and_hears_of_its_slips(tmp_path):
    file = tmp_path / "en.yaml"
    release = ReleaseSettings(templates=[str(file)])
    file.write_text("figure: {label: Chart $number}")
    assert Words(release)("figure.label", number=3) == "Chart 3"
    file.write_text("figure: {lable: Chart}\ntable: {label: Table $n}")
    with pytest.raises(InputError, match=r"(?s)Did you mean 'figure.label'.*has no value \$n"):
        Words(release)
