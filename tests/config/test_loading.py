import pytest
import yaml

from panelsae.config.loading import load_config, parse_config
from panelsae.errors import InputError

MINIMAL = """\
areas: {file: data/areas.csv}
rotation: 2-2-2
microdata:
  - files: data/eph_{period}.csv.gz
    variables: {area: AGLOMERADO, weight: PONDERA, unemployed: ESTADO == 2}
indicators:
  unemployment: {kind: rate, variable: unemployed}
"""


def written(tmp_path, text, encoding="utf-8"):
    file = tmp_path / "config.yaml"
    file.write_text(text, encoding=encoding)
    return file


def with_indicator(**keys):
    given = yaml.safe_load(MINIMAL)
    given["indicators"]["unemployment"].update(keys)
    return given


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_text_is_read_as_editors_save_it(tmp_path, encoding):
    file = written(tmp_path, MINIMAL + "release: {title: Bahía, period: Q1 2021}", encoding)
    release = load_config(file).release
    assert (release.title, release.period) == ("Bahía", "2021Q1")


def test_overrides_replace_single_keys(tmp_path):
    file = written(tmp_path, MINIMAL + "release: {title: Ours, language: id}")
    release = load_config(file, {"release": {"period": "2020Q2", "language": "en"}}).release
    assert (release.title, release.period, release.language) == ("Ours", "2020Q2", "en")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MINIMAL + "rotation: 4", "line 8: the key 'rotation' is given twice"),
        (MINIMAL + "release: [", "line 8"),
        (MINIMAL + "relase: {}", "unknown key 'relase'. Did you mean 'release'?"),
        (MINIMAL + "release: {language: fr}", "release: the language 'fr' is not built in"),
        (MINIMAL + "x: !!python/object/apply:os.getcwd []", "line 8"),
        (MINIMAL.replace("unemployment:", "../up:"), "indicators"),
        ("indicators: {a: {variable: b}}", "areas: this key is required"),
        ("", "holds no keys"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load_config(written(tmp_path, text))


def test_a_missing_config_says_how_to_make_one(tmp_path):
    with pytest.raises(InputError, match="panelsae init"):
        load_config(tmp_path / "config.yaml")


def test_a_model_is_a_name_or_a_mapping_with_options():
    named = parse_config(with_indicator(model="rao_yu")).indicators["unemployment"].model
    given = with_indicator(model={"name": "rao_yu", "rho": 0.5, "mse": "bootstrap"})
    mapped = parse_config(given).indicators["unemployment"].model
    assert (named.name, named.options) == ("rao_yu", {})
    assert (mapped.mse, mapped.options) == ("bootstrap", {"rho": 0.5})


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("rao_yoo", "Did you mean 'rao_yu'"),
        ({"name": "rao_yu", "period_effect": False}, "Did you mean 'period_effects'"),
        ({"name": "rao_yu", "rho": 2}, "option rho"),
    ],
)
def test_a_mistyped_model_stops_before_any_job(model, message):
    with pytest.raises(InputError, match=f"indicators.unemployment.model: .*{message}"):
        parse_config(with_indicator(model=model))
