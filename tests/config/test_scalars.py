import json

import pytest
import yaml

from panelsae.config.loading import load_config, load_configs, parse_config
from panelsae.errors import InputError

TEXTS = [
    *("077", "32.10", "2021_01", "no", "Off", "true", "2021-02-01", "1:30", "0x1F", "1.0e+3"),
    *("+62", ".5", "1.", "=", "12", "32.1", "-0", ".inf", "123456789012345678901", "2021-13-45"),
]


def loaded(tmp_path, more="", read="{}", indicator="model: rao_yu"):
    file = tmp_path / "config.yaml"
    file.write_text(
        f"areas: {{file: a.csv, read: {read}}}\n"
        f"indicators: {{u: {{variable: y, {indicator}}}}}\n{more}"
    )
    return load_config(file)


@pytest.mark.parametrize("text", TEXTS)
def test_codes_names_and_texts_keep_what_was_typed_also_through_a_manifest(tmp_path, text):
    config = loaded(
        tmp_path,
        f"release: {{title: {text}, province_bulletins: [{text}]}}",
        read=f"{{sheet: {text}, missing: {{{text}: {text}}}, columns: {{area: {text}}}}}",
    )
    read, release = config.areas.read, config.release
    assert (read.sheet, read.missing, read.columns) == (text, {text: [text]}, {"area": text})
    assert (release.title, release.province_bulletins) == (text, [text])
    stored = json.loads(config.model_dump_json())
    (tmp_path / "again.yaml").write_text(yaml.safe_dump(stored))
    assert load_config(tmp_path / "again.yaml") == parse_config(stored) == config


def test_null_unsets_a_key_but_is_a_word_in_a_list(tmp_path):
    read = loaded(tmp_path, read="{sheet: null, member: ~, missing: [NULL, Null]}").areas.read
    assert (read.sheet, read.member, read.missing) == (None, None, ["NULL", "Null"])


@pytest.mark.parametrize("word", ["true", "Yes", "ON", "False", "no", "off"])
def test_a_switch_takes_every_spelling(tmp_path, word):
    config = loaded(
        tmp_path,
        f"release: {{synthetic: {word}, province_bulletins: {word}}}",
        indicator=f"model: {{name: unit_ar1_log, panel_effect: {word}}}",
    )
    meant = word.lower() in ("true", "yes", "on")
    assert config.release.synthetic is config.release.province_bulletins is meant
    assert config.indicators["u"].model.options["panel_effect"] is meant


@pytest.mark.parametrize(
    ("text", "number"), [("010", 10), ("1_000", 1000), ("1.0e+3", 1000), ("1:30", 90), ("0x10", 16)]
)
def test_a_number_takes_every_spelling(tmp_path, text, number):
    config = loaded(
        tmp_path,
        f"release: {{max_series: {text}}}\nproduction: {{settle_seconds: {text}}}",
        indicator=f"model: {{name: unit_ar1_log, shift: {text}}}",
    )
    assert config.release.max_series == config.production.settle_seconds == number
    assert config.indicators["u"].model.options == {"shift": number}


@pytest.mark.parametrize(("text", "scheme"), [("no", "none"), ("off", "none"), ("4", "4")])
def test_a_rotation_may_be_switched_off(tmp_path, text, scheme):
    assert loaded(tmp_path, f"rotation: {text}").rotation == scheme


def test_a_refused_value_is_shown_as_typed(tmp_path):
    with pytest.raises(InputError, match="language 'no' is not built in"):
        loaded(tmp_path, "release: {language: no}")


def test_later_files_and_overrides_keep_what_was_typed(tmp_path):
    loaded(tmp_path, "release: {title: First, office: 007}")
    (tmp_path / "b.yaml").write_text("areas: {read: &r {missing: [077]}}\nrelease: {title: 1.10}")
    (tmp_path / "c.json").write_text('{\n\t"quality": {"caution_rse": 2e1}}')
    files = [tmp_path / name for name in ("config.yaml", "b.yaml", "c.json")]
    config = load_configs(files, {"release": {"contact": "021", "synthetic": "yes"}})
    release = config.release
    assert (release.title, release.office, release.contact) == ("1.10", "007", "021")
    assert (config.areas.read.missing, config.quality.caution_rse) == (["077"], 20)
    assert release.synthetic is True


@pytest.mark.parametrize("word", ["false", "No", "off"])
def test_a_gate_may_be_switched_off(tmp_path, word):
    limits = loaded(tmp_path, f"quality: {{gates: {{precision: {word}}}}}").quality.gates.precision
    assert (limits.warn, limits.fail) == (None, None)
