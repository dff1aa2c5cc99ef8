"""One language's phrases, numbers, periods and lists."""

import decimal
import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from string import Template

import pandas as pd
from babel import Locale
from babel.lists import format_list
from babel.numbers import get_decimal_symbol, get_group_symbol
from markupsafe import Markup, escape

from panelsae.config.release import ReleaseSettings, Text, in_language
from panelsae.documents.phrases import built_in, with_own
from panelsae.documents.plurals import PLURALS
from panelsae.periods import parse_period

MISSING = "\N{EN DASH}"
MINUS = "\N{MINUS SIGN}"
_LOCALES = {"en": "en-GB", "id": "id-ID"}
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_HALF_UP = decimal.Context(prec=400, rounding=decimal.ROUND_HALF_UP)
_STRONG = re.compile(r"\[\[(.+?)\]\]")


class Words:
    """Call it with a phrase's key and its values. `count` picks its plural form, such as `one`.

    In a phrase, $name is a value and [[...]] is bold. Values are never read as either.
    """

    def __init__(self, release: ReleaseSettings) -> None:
        self.language = release.language
        self._locale = Locale.parse(_LOCALES.get(self.language, self.language), sep="-")
        symbols = {",": get_group_symbol(self._locale), ".": get_decimal_symbol(self._locale)}
        self._separators = str.maketrans(symbols)
        self._general = self.language.partition("-")[0]
        self._phrases = built_in(self._general)
        if release.translation:
            self._phrases = with_own(self._phrases, Path(release.translation))
        terms = release.terms
        self._terms = self._level_terms("area", terms.area, terms.areas)
        self._terms |= self._level_terms("province", terms.province, terms.provinces)

    def __call__(self, key: str, /, **values: object) -> str:
        phrase = _STRONG.sub(r"\1", self._phrase(key, values))
        return Template(phrase).substitute(self._values(values))

    def __contains__(self, key: str) -> bool:
        return key in self._phrases or f"{key}.other" in self._phrases

    @property
    def is_english(self) -> bool:
        """The language of the records' own sentences."""
        return self._general == "en"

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
        size = rounded(value, decimals).copy_abs()
        digits = f"{size:,f}".translate(self._separators)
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

    def with_decimal_mark(self, text: str) -> str:
        """For numbers that are already written, with a point."""
        return re.sub(r"(?<=\d)\.(?=\d)", get_decimal_symbol(self._locale), text)

    def period(self, label: str, form: str = "long") -> str:
        """`form` is long, short, or part: the period without its year."""
        period = parse_period(label)
        months = self._locale.months["stand-alone"]
        values = {
            "year": period.year,
            "part": period.part,
            "roman": _ROMAN[period.part - 1],
            "month": months["wide"][period.part],
            "mon": months["abbreviated"][period.part],
        }
        return self(f"period.{period.per_year}.{form}", **values)

    def list(self, items: Sequence[str]) -> str:
        return format_list(items, locale=self._locale)

    def _phrase(self, key: str, values: Mapping[str, object]) -> str:
        if key in self._phrases:
            return self._phrases[key]
        count = values.get("count")
        form = self._locale.plural_form(int(count)) if isinstance(count, Integral) else "other"
        return self._phrases.get(f"{key}.{form}") or self._phrases[f"{key}.other"]

    def _values(self, values: Mapping[str, object]) -> dict[str, object]:
        """Counts are formatted here; a year is not a count."""
        return self._terms | {
            name: self.number(value) if isinstance(value, int) and name != "year" else value
            for name, value in values.items()
        }

    def _level_terms(self, level: str, one: Text | None, several: Text | None) -> dict[str, str]:
        singular = self.text(one) or self._phrases[f"terms.{level}"]
        plural = self.text(several) or self._plural(singular)
        terms = {level: singular, f"{level}s": plural}
        return terms | {capitalised(name): capitalised(term) for name, term in terms.items()}

    def _plural(self, term: str) -> str:
        """By the language's rules, unless the office's file has a rule of its own."""
        rule = self._phrases["terms.plural"]
        if self._general in PLURALS and rule == built_in(self._general)["terms.plural"]:
            return PLURALS[self._general](term)
        return Template(rule).substitute(term=term)


def rounded(value: float, decimals: int) -> decimal.Decimal:
    """A half goes away from zero, as a spreadsheet shows it."""
    return _HALF_UP.quantize(decimal.Decimal(str(value)), decimal.Decimal(f"1e{-decimals}"))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def one_line(text: str) -> str:
    """Without line breaks and control characters, which an SVG file cannot hold."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", text).split())
