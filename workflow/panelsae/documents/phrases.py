"""Translation files: the built-in ones, and an office's own, which is checked against English."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from string import Template

import yaml

from panelsae.artifacts.published import ALL_TABLES, COLUMNS
from panelsae.errors import InputError, Problem, listing, raise_problems, suggestion
from panelsae.runner.bundle import REPORTS

Phrases = Mapping[str, str]
_TERMS = {"area", "areas", "province", "provinces", "Area", "Areas", "Province", "Provinces"}
_OF_A_PERIOD = {"year", "part", "roman", "month", "mon"}
_PLURAL_FORM = re.compile(r"\.(zero|one|two|few|many|other)$")
_REMEDY = "Follow the English, which `panelsae phrases` prints."


@cache
def built_in(language: str) -> Phrases:
    """Empty for a language that is not built in."""
    file = REPORTS / "translations" / f"{language}.yaml"
    phrases = read_phrases(file) if file.is_file() else {}
    if language == "en":
        phrases |= {f"file.{table.name}": table.description for table in ALL_TABLES}
        phrases |= {f"field.{name}": column.description for name, column in COLUMNS.items()}
    return phrases


def with_own(base: Phrases, file: Path) -> Phrases:
    """The office's phrases in place of the built-in ones. Together they must leave none out."""
    own = read_phrases(file)
    reworded = {_stem(key) for key in own if key == _stem(key) or key.endswith(".other")}
    # A phrase in one form replaces all its forms, and the other way round.
    phrases = {
        key: phrase
        for key, phrase in base.items()
        if not (_stem(key) in own or (key in reworded and key not in own))
    } | own
    raise_problems(translation_problems(phrases, own, str(file)))
    return phrases


def translation_problems(phrases: Phrases, checked: Phrases, place: str) -> Iterator[Problem]:
    """What `phrases` lacks, and what is wrong in those of them that are `checked`."""
    values: dict[str, set[str]] = {}
    for key, phrase in built_in("en").items():
        names = {*Template(phrase).get_identifiers(), *["count"] * (key != _stem(key))}
        values.setdefault(_stem(key), set()).update(names)
    for key, phrase in checked.items():
        if cause := _fault(key, Template(phrase), values):
            yield Problem(f"{place}, {key}", cause, _REMEDY)
    if absent := [key for key in values if key not in phrases and f"{key}.other" not in phrases]:
        cause = f"lacks {len(absent)} of the {len(values)} phrases: {listing(absent, 20)}."
        yield Problem(place, cause, "Add them; `panelsae phrases` prints their English.")


def _fault(key: str, phrase: Template, values: Mapping[str, set[str]]) -> str | None:
    stem = _stem(key)
    if stem not in values:
        return f"there is no such phrase.{suggestion(key, values)}"
    if key != stem and "count" not in values[stem]:
        return "has no $count by which to choose a plural form."
    if not phrase.template.strip():
        return "is empty."
    if not phrase.is_valid():
        return "has a $ that names no value; write $$ for the sign itself."
    known = values[stem] | (_TERMS if key != "terms.plural" else set())
    if key.startswith("period."):
        known |= _OF_A_PERIOD
    unknown = sorted(set(phrase.get_identifiers()) - known)
    return f"has no value ${unknown[0]}." if unknown else None


def _stem(key: str) -> str:
    """A key without its plural form."""
    english = built_in("en")
    stem = _PLURAL_FORM.sub("", key)
    is_a_form = stem in english or f"{stem}.one" in english
    return stem if is_a_form else key


def english_file() -> str:
    """Every phrase, as a file to translate."""
    tables = {
        group: {
            key.removeprefix(f"{group}."): phrase
            for key, phrase in built_in("en").items()
            if key.startswith(f"{group}.")
        }
        for group in ("file", "field")
    }
    text = (REPORTS / "translations" / "en.yaml").read_text("utf-8")
    return f"{text}\n{yaml.dump(tables, allow_unicode=True, sort_keys=False, width=100)}"


def read_phrases(file: Path) -> dict[str, str]:
    """A translation, with the keys of nested mappings joined by dots."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        return dict(_flattened(yaml.load(file.read_bytes(), loader) or {}, ""))
    except yaml.YAMLError as error:
        cause = f"is not valid YAML: {' '.join(str(error).split())}"
        raise InputError(Problem(str(file), cause, "Correct it.")) from None


def _flattened(node: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(node, dict):
        for name, child in node.items():
            yield from _flattened(child, f"{key}.{name}" if key else name)
    else:
        yield key, str(node)
