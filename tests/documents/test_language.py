import re
from string import Template
from typing import get_args

import pandas as pd
import pytest
from babel.numbers import get_group_symbol

from panelsae.artifacts.benchmarking import BenchmarkCode
from panelsae.artifacts.cleaning import DepartureKind, Reason
from panelsae.artifacts.published import COLUMNS, PUBLISHED_TABLES
from panelsae.artifacts.quality import GateCode
from panelsae.artifacts.survey import Exclusion, PanelSource
from panelsae.config.release import BUILT_IN_LANGUAGES, ReleaseSettings, Wording
from panelsae.documents.amounts import Amounts
from panelsae.documents.language import MINUS, Words
from panelsae.documents.phrases import built_in, english_file, translation_problems
from panelsae.documents.remarks import translated
from panelsae.errors import InputError
from panelsae.models.catalogue import specifications
from tests.documents.note_sources import noted_sentences, sentences_in

ENGLISH, SPANISH, INDONESIAN = (Words(ReleaseSettings(language=x)) for x in ("en", "es", "id"))


@pytest.mark.parametrize("language", BUILT_IN_LANGUAGES)
def test_the_translations_have_the_same_phrases_and_values(language):
    phrases = built_in(language)
    assert list(translation_problems(phrases, phrases, language)) == []

    def values(phrase):
        names = set(Template(phrase).get_identifiers()) - {"noun", "reason"}
        return {name for name in names if not name.lower().startswith(("area", "province"))}

    for key, english in built_in("en").items():
        if not key.endswith(".one") and not key.startswith("period."):
            phrase = phrases.get(key) or phrases.get(f"{key}.other") or phrases[key[:-6]]
            assert values(phrase) - {"count"} == values(english) - {"count"}, key


@pytest.mark.parametrize(
    ("language", "written"),
    [("es-MX", "7_654_321.50"), ("fr", "7_654_321,50"), ("de-CH", "7_654_321.50")],
)
def test_every_group_of_thousands_has_the_countrys_separator(language, written, tmp_path):
    file = tmp_path / f"{language.partition('-')[0]}.yaml"
    file.write_text(english_file(), encoding="utf-8")
    words = Words(ReleaseSettings(language=language, templates=[str(file)]))
    separator = get_group_symbol(language.replace("-", "_"))
    assert words.number(7654321.5, 2) == written.replace("_", separator)


def test_every_note_that_a_stage_can_write_has_a_phrase():
    """Add the note under `remark` in each file of reports/translations."""
    phrases = {re.sub(r"\$\w+", "$", phrase) for phrase in built_in("en").values()}
    sentences = noted_sentences()
    assert len(sentences) > 60
    assert {text: at for text, at in sentences.items() if text not in phrases} == {}


def test_the_search_for_notes_finds_their_pieces_and_no_errors():
    source = """
def fit(late):
    when = "much too late" if late else ""
    notes = [f"It came {when}."]
    raise InputError(Problem("here", "It is wrong.", "Put it right."))
"""
    assert [text for text, _ in sentences_in(source)] == ["It came $.", "much too late"]


@pytest.mark.parametrize("words", [SPANISH, INDONESIAN])
def test_each_note_is_recognised_as_itself(words):
    for key, phrase in built_in("en").items():
        if key.startswith("remark.") and not key.endswith(".one"):
            names = Template(phrase).get_identifiers()
            values = {name: 7 if name in ("count", "total") else f"<{name}>" for name in names}
            note = Template(phrase).substitute(values)
            assert translated(words, note) == words(key.removesuffix(".other"), **values)


@pytest.mark.parametrize(
    ("words", "note", "wanted"),
    [
        (SPANISH, "rho is at its bound, 0.98.", "rho está en su límite, 0,98."),
        (
            SPANISH,
            "These areas have no neighbour: 32.10, 32.11 and 1200 more.",
            "Distritos sin vecinos: 32.10, 32.11 y 1.200 más.",
        ),
        (
            SPANISH,
            "2 of 200 bootstrap refits did not converge and were left out.",
            "2 de 200 reajustes bootstrap no convergieron y se descartaron.",
        ),
        (ENGLISH, "Calibration made 1 weights negative.", "Calibration made one weight negative."),
        (SPANISH, "Something new.", "Nota técnica (en inglés): Something new."),
    ],
)
def test_notes(words, note, wanted):
    assert translated(words, note) == wanted


@pytest.mark.parametrize(
    ("language", "one", "several"),
    [
        ("en", "municipality", "Municipalities"),
        ("en", "parish", "Parishes"),
        ("en", "survey area", "Survey areas"),
        ("en", "valley", "Valleys"),
        ("en", "regency/city", "Regencies/cities"),
        ("en", "place of residence", "Places of residence"),
        ("es", "región", "Regiones"),
        ("es", "aglomerado urbano", "Aglomerados urbanos"),
        ("es", "ciudad o país", "Ciudades o países"),
        ("es-MX", "entidad federativa de residencia", "Entidades federativas de residencia"),
        ("id", "kecamatan", "Kecamatan"),
    ],
)
def test_plurals(language, one, several):
    words = Words(ReleaseSettings(language=language, terms={"area": one}))
    assert words("gate.unsampled_share").startswith(f"{several} ")


def test_a_country_chooses_the_way_of_writing_numbers():
    mexican = Words(ReleaseSettings(language="es-MX"))
    assert [words.number(12345.6, 1) for words in (SPANISH, mexican)] == ["12.345,6", "12,345.6"]


def test_an_office_adds_a_language_by_one_whole_file(tmp_path):
    with pytest.raises(ValueError, match=r"list that file, pl\.yaml, under `templates`"):
        ReleaseSettings(language="pl")
    file = tmp_path / "pl.yaml"
    release = ReleaseSettings(language="pl", templates=[str(file)])
    forms = "{one: 1 okres, few: $count okresy, other: $count okresów}"
    file.write_text(english_file().replace("more: $count more", f"more: {forms}"))
    words = Words(release)
    assert [words("history.more", count=n) for n in (1, 22, 5)] == [
        "1 okres",
        "22 okresy",
        "5 okresów",
    ]
    file.write_text(english_file().replace("  watermark: DRAFT\n", ""))
    with pytest.raises(InputError, match=r"pl\.yaml: lacks 1 of the \d+ phrases: notice.watermark"):
        Words(release)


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
