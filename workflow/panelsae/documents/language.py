"""One language's phrases, numbers, periods and lists."""

import decimal
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from string import Template

import pandas as pd
import yaml
from babel import Locale
from babel.lists import format_list
from babel.numbers import format_decimal
from markupsafe import Markup, escape

from panelsae.config.release import ReleaseSettings, Text, in_language
from panelsae.errors import InputError, Problem, raise_problems, suggestion
from panelsae.periods import parse_period
from panelsae.runner.bundle import REPORTS

MISSING = "\N{EN DASH}"
MINUS = "\N{MINUS SIGN}"
_LOCALES = {"en": "en_GB", "id": "id_ID"}
_TERMS = ("area", "areas", "province", "provinces")
_ROMAN = ("I", "II", "III", "IV")
_STRONG = re.compile(r"\[\[(.+?)\]\]")


class Words:
    """Call it with a phrase's key and its values. `count` picks the form `one` or `other`.

    In a phrase, $name is a value and [[...]] is bold. Values are never read as either.
    """

    def __init__(self, release: ReleaseSettings) -> None:
        self.language = release.language
        self._locale = Locale.parse(_LOCALES[self.language])
        name = f"{self.language}.yaml"
        self._phrases = read_phrases(REPORTS / "translations" / name)
        for file in map(Path, release.templates):
            if file.name == name:
                self._override(file)
        terms = release.terms
        self._terms = self._level_terms("area", terms.area, terms.areas)
        self._terms |= self._level_terms("province", terms.province, terms.provinces)

    def __call__(self, key: str, /, **values: object) -> str:
        phrase = _STRONG.sub(r"\1", self._phrase(key, values))
        return Template(phrase).substitute(self._values(values))

    def __contains__(self, key: str) -> bool:
        return key in self._phrases or f"{key}.other" in self._phrases

    def rich(self, key: str, /, **values: object) -> Markup:
        """The phrase as HTML."""
        phrase = _STRONG.sub(r"<strong>\1</strong>", str(escape(self._phrase(key, values))))
        safe = {name: escape(value) for name, value in self._values(values).items()}
        return Markup(Template(phrase).substitute(safe))

    def text(self, text: Text | None) -> str:
        """A user's text from the config, in this language."""
        return one_line(in_language(text, self.language))

    def number(self, value: float | None, decimals: int = 0, *, signed: bool = False) -> str:
        """A figure that rounds to zero has no sign."""
        if value is None or pd.isna(value):
            return MISSING
        size = abs(rounded(value, decimals))
        with decimal.localcontext(prec=400):
            digits = format_decimal(size, f"#,##0.{'0' * decimals}".rstrip("."), self._locale)
        if not size:
            return digits
        return f"{MINUS if value < 0 else '+' if signed else ''}{digits}"

    def significant(self, value: float | None, digits: int = 3) -> str:
        if value is None or pd.isna(value):
            return MISSING
        magnitude = decimal.Decimal(str(value)).adjusted() if value else digits - 1
        return self.number(value, min(max(digits - 1 - magnitude, 0), 12))

    def about(self, count: float) -> str:
        """An estimated number of people, to no more digits than a sentence can vouch for."""
        three_digits = float(f"{count:.3g}")
        if three_digits < 1e6:
            return self.number(three_digits)
        return self("amounts.million", size=self.significant(three_digits / 1e6))

    def exact(self, value: float) -> str:
        """A setting or an axis tick, with the decimals that it needs: 25, 0.5."""
        return self.number(value, len(f"{value:.9f}".rstrip("0").partition(".")[2]))

    def period(self, label: str, form: str = "long") -> str:
        """`form` is long, short, or part: the period without its year."""
        period = parse_period(label)
        values = {"year": period.year, "part": period.part, "roman": _ROMAN[period.part - 1]}
        return self(f"period.{period.per_year}.{form}", **values)

    def list(self, items: Sequence[str]) -> str:
        return format_list(items, locale=self._locale)

    def _phrase(self, key: str, values: Mapping[str, object]) -> str:
        if key in self._phrases:
            return self._phrases[key]
        single = values.get("count") == 1 and f"{key}.one" in self._phrases
        return self._phrases[f"{key}.{'one' if single else 'other'}"]

    def _values(self, values: Mapping[str, object]) -> dict[str, object]:
        """Counts are formatted here; a year is not a count."""
        return self._terms | {
            name: self.number(value) if isinstance(value, int) and name != "year" else value
            for name, value in values.items()
        }

    def _level_terms(self, level: str, one: Text | None, several: Text | None) -> dict[str, str]:
        singular = self.text(one) or self._phrases[f"terms.{level}"]
        plural = self.text(several) or Template(self._phrases["terms.plural"]).substitute(
            term=singular
        )
        terms = {level: singular, f"{level}s": plural}
        return terms | {capitalised(name): capitalised(term) for name, term in terms.items()}

    def _override(self, file: Path) -> None:
        own = read_phrases(file)
        raise_problems(
            Problem(f"{file}, {key}", cause, "Follow the built-in file of the same name.")
            for key, phrase in own.items()
            if (cause := self._fault(key, Template(phrase)))
        )
        self._phrases |= own

    def _fault(self, key: str, phrase: Template) -> str | None:
        if key not in self._phrases:
            return f"there is no such phrase.{suggestion(key, self._phrases)}"
        if not phrase.is_valid():
            return "has a $ that names no value; write $$ for the sign itself."
        known = set(Template(self._phrases[key]).get_identifiers())
        if key != "terms.plural":
            known |= {*_TERMS, *map(capitalised, _TERMS)}
        if key.startswith("period."):
            known |= {"year", "part", "roman"}
        unknown = sorted(set(phrase.get_identifiers()) - known)
        return f"has no value ${unknown[0]}." if unknown else None


def read_phrases(file: Path) -> dict[str, str]:
    """A translation, with the keys of nested mappings joined by dots."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        return dict(_flattened(yaml.load(file.read_bytes(), loader) or {}, ""))
    except yaml.YAMLError as error:
        cause = f"is not valid YAML: {one_line(str(error))}"
        raise InputError(Problem(str(file), cause, "Correct it.")) from None


def _flattened(node: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(node, dict):
        for name, child in node.items():
            yield from _flattened(child, f"{key}.{name}" if key else name)
    else:
        yield key, str(node)


def rounded(value: float, decimals: int) -> decimal.Decimal:
    """A half goes away from zero, as a spreadsheet shows it."""
    with decimal.localcontext(rounding=decimal.ROUND_HALF_UP, prec=400):
        return round(decimal.Decimal(str(value)), decimals)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def one_line(text: str) -> str:
    """Without line breaks and control characters, which an SVG file cannot hold."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", text).split())
