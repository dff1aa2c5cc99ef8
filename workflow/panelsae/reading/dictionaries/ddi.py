"""A DDI codebook (versions 1 and 2), as data archives and IPUMS supply it."""

import re
from collections import defaultdict
from pathlib import PurePath
from xml.etree.ElementTree import Element, ParseError, fromstring

from panelsae.errors import listing
from panelsae.reading.dictionaries.fields import SEVERAL_LINES, Dictionary, Field, refusal
from panelsae.reading.names import name_key
from panelsae.reading.raw import Request


def is_ddi(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?codeBook)", text))


def read_ddi(text: str, file: str, request: Request) -> Dictionary:
    """Of several files' variables, those of the file that `request` is for."""
    if "<!ENTITY" in text:
        raise refusal(file, "defines XML entities, which are not read.")
    try:
        root = fromstring(text.lstrip())
    except ParseError as error:
        raise refusal(f"{file}, line {error.position[0]}", "is not well-formed XML.") from None
    if any(each.get("type") == "hierarchical" for each in root.iterfind(".//{*}fileStrc")):
        raise refusal(file, SEVERAL_LINES)
    by_file = defaultdict(list)
    for variable in root.iterfind(".//{*}dataDscr/{*}var"):
        for each in variable.get("files", "").split() or [""]:
            by_file[each].append(variable)
    if not by_file:
        raise refusal(file, "is XML, but no DDI codebook (version 1 or 2) with variables.")
    chosen = _chosen_file(root, by_file, file, request)
    return Dictionary([_field(each, chosen, file) for each in by_file[chosen]])


def _chosen_file(
    root: Element, by_file: dict[str, list[Element]], file: str, request: Request
) -> str:
    """By its name, or else by the columns that are wanted of it."""
    names = {
        each.get("ID"): each.findtext(".//{*}fileName", "").strip()
        for each in root.iterfind(".//{*}fileDscr")
    }
    own = _stem(request.read.member or request.file)
    scores = {
        key: (
            _stem(names.get(key, "")) == own,
            sum(name_key(each.get("name", "")) in request.keys for each in variables),
        )
        for key, variables in by_file.items()
    }
    best = [key for key, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        described = listing(names.get(key) or key for key in best)
        raise refusal(file, f"describes {described}, and none is named like {request.file}.")
    return best[0]


def _stem(name: str) -> str:
    return name_key(PurePath(name.replace("\\", "/")).name.partition(".")[0])


def _field(variable: Element, file_id: str, file: str) -> Field:
    name = variable.get("name", "").strip()
    place = f"{file}, variable {name}"
    locations = [
        each for each in variable.iterfind("{*}location") if each.get("fileid", file_id) == file_id
    ] or variable.findall("{*}location")
    given = {**(locations[0].attrib if locations else {}), "dcml": variable.get("dcml", "")}
    try:
        start, end, width, line, decimals = (
            int(given[key]) if given.get(key, "").strip() else None
            for key in ("StartPos", "EndPos", "width", "RecSegNo", "dcml")
        )
    except ValueError:
        raise refusal(place, "has a position or decimals that are no whole number.") from None
    if start is not None and end is not None:
        if width not in (None, end - start + 1):
            raise refusal(place, "has a width that contradicts its StartPos and EndPos.")
        width = end - start + 1
    if start is None or width is None:
        raise refusal(place, "has no position: StartPos, with EndPos or width.")
    if line not in (None, 1):
        raise refusal(place, SEVERAL_LINES)
    is_text = variable.find("{*}varFormat[@type='character']") is not None
    categories = {
        each.findtext("{*}catValu", "").strip(): each for each in variable.iterfind("{*}catgry")
    }
    labels = {code: each.findtext("{*}labl", "").strip() for code, each in categories.items()}
    missing = [code for code, each in categories.items() if each.get("missing") == "Y"]
    missing += [each.get("VALUE", "") for each in variable.iterfind("{*}invalrng/{*}item")]
    return Field(
        name,
        start,
        width,
        place,
        0 if is_text else decimals or 0,
        is_text,
        labels={code: label for code, label in labels.items() if label},
        missing=[*missing, *_missing_ranges(variable, place)],
    )


def _missing_ranges(variable: Element, place: str) -> list[tuple[float, float]]:
    ranges = variable.findall("{*}invalrng/{*}range")
    try:
        if not any("Exclusive" in key for each in ranges for key in each.attrib):
            return [(float(e.get("min", "-inf")), float(e.get("max", "inf"))) for e in ranges]
    except ValueError:
        pass
    raise refusal(place, "has a range of missing values that is not from `min` to `max`.")
