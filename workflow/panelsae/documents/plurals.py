"""The plural of an office's word for an area, in the languages whose rules we know."""

import re
from collections.abc import Callable, Mapping

_ENGLISH = ((r"([^aeiou])y$", r"\1ies"), (r"(s|x|z|ch|sh)$", r"\1es"), (r"$", "s"))
_SPANISH = (
    (r"án$", "anes"),
    (r"én$", "enes"),
    (r"ín$", "ines"),
    (r"ón$", "ones"),
    (r"ún$", "unes"),
    (r"és$", "eses"),
    (r"(ís|[íú])$", r"\1es"),
    (r"z$", "ces"),
    (r"([aeiouáéó])$", r"\1s"),
    (r"([sx])$", r"\1"),
    (r"$", "es"),
)


def _inflected(word: str, rules: tuple[tuple[str, str], ...]) -> str:
    ending, plural = next(rule for rule in rules if re.search(rule[0], word))
    return re.sub(ending, plural, word, count=1)


def _english(term: str) -> str:
    """The last word before any preposition, in each alternative: cities or areas of study."""
    head, *rest = re.split(r"(?= (?:of|for|in) )", term, maxsplit=1)
    parts = re.split(r"(/| or | and )", head)
    parts[::2] = [_inflected(part, _ENGLISH) for part in parts[::2]]
    return "".join([*parts, *rest])


def _spanish(term: str) -> str:
    """The noun and its adjectives, up to any preposition: áreas urbanas de salud."""
    head, *rest = re.split(r"(?= (?:de|del|en|para) )", term, maxsplit=1)

    def plural(word: re.Match[str]) -> str:
        stays = word[0] in ("o", "u", "y", "e") or word[0].isupper()
        return word[0] if stays else _inflected(word[0], _SPANISH)

    return "".join([re.sub(r"\w+", plural, head), *rest])


PLURALS: Mapping[str, Callable[[str], str]] = {"en": _english, "es": _spanish}
