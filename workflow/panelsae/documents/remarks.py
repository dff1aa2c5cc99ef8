"""The stages' notes in the release's language.

Records hold a note as an English sentence, for logs and for programs that use the library. It is
recognised here by the phrase under `remark` in en.yaml that it fills in.
"""

import re
from functools import cache

from panelsae.documents.language import Words
from panelsae.documents.phrases import built_in

_VALUE = re.compile(r"\$(\w+)")
_COUNTS = ("count", "total")
_DECIMALS = ("value", "percent", "found", "expected")


def translated(words: Words, note: str) -> str:
    """A sentence that no phrase fits stays in English, and is labelled so."""
    return _worded(words, note) or words("report.english", text=note)


def _worded(words: Words, text: str) -> str | None:
    for key, pattern in _patterns():
        if text.endswith(".") == pattern.pattern.endswith(".") and (
            found := pattern.fullmatch(text)
        ):
            values = {name: _value(words, name, each) for name, each in found.groupdict().items()}
            return words(key, **values)
    return None


def _value(words: Words, name: str, text: str) -> str | int:
    if name in _COUNTS:
        return int(text.replace(",", ""))
    if name == "reason":  # an error's own words
        return text
    worded = _worded(words, text) or text
    return words.with_decimal_mark(worded) if name in _DECIMALS else worded


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    """Those with the most words of their own come first."""
    phrases = [
        (key.removesuffix(".other"), phrase)
        for key, phrase in built_in("en").items()
        if key.startswith("remark.") and not key.endswith(".one")
    ]
    phrases.sort(key=lambda each: -len(_VALUE.sub("", each[1])))
    return [(key, _pattern(phrase)) for key, phrase in phrases]


def _pattern(phrase: str) -> re.Pattern[str]:
    parts = _VALUE.split(phrase)
    names = parts[1::2]
    parts[::2] = map(re.escape, parts[::2])
    parts[1::2] = [
        f"(?P={name})"
        if name in names[:position]
        else f"(?P<{name}>{'[0-9][0-9,]*' if name in _COUNTS else '.*?'})"
        for position, name in enumerate(names)
    ]
    return re.compile("".join(parts), re.DOTALL)
