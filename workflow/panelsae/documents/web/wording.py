"""The bulletin's phrases and number formats, in the form that the page's script fills in."""

from string import Template
from typing import Any

from panelsae.documents.amounts import Amounts
from panelsae.documents.language import Words
from panelsae.documents.phrases import built_in

# It stands on both sides of a value's name. No user's text holds a control character.
_SLOT = "\x1f"
_USED = "web amounts column figure key legend note notice seasonal section table"
_GROUPS = tuple(f"{name}." for name in _USED.split())
_SPECIMEN = 987654


def phrases_of(words: Words, caution_rse: float, unreliable_rse: float) -> dict[str, list[str]]:
    """Each as text and names of values in turn, so that a value is never read as a phrase.

    The script knows no plurals, and uses no phrase that has them.
    """
    limits = {"caution": words.exact(caution_rse), "limit": words.exact(unreliable_rse)}
    return {
        key: words(key, **_slots(phrase) | limits).split(_SLOT)
        for key, phrase in built_in("en").items()
        if key.startswith(_GROUPS) and not key.endswith((".one", ".other"))
    }


def _slots(phrase: str) -> dict[str, str]:
    """The terms for areas and provinces are filled in at once."""
    return {
        name: f"{_SLOT}{name}{_SLOT}"
        for name in Template(phrase).get_identifiers()
        if name.lower().removesuffix("s") not in ("area", "province")
    }


def separators_of(words: Words) -> dict[str, str]:
    thousands, _, decimal = words.number(222111.3, 1).strip("23").partition("111")
    return {"thousands": thousands, "decimal": decimal}


def formats_of(amounts: Amounts) -> dict[str, Any]:
    """What stands before and after the digits, in each way of writing a figure."""
    digits = amounts.plain(_SPECIMEN)
    ways = {"short": amounts.short, "full": amounts.full, "distance": amounts.distance}
    return {way: written(_SPECIMEN).split(digits, 1) for way, written in ways.items()}
