"""The structure that sdmx.csv follows: its identifiers, and its definition in SDMX-ML 2.1."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from panelsae.artifacts.published import FLAGS
from panelsae.crossing import JOIN
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.language import capitalised, one_line
from panelsae.regions import region_table

FREQUENCIES = {1: "A", 2: "S", 4: "Q", 12: "M"}
TOTAL = "_T"
# Follows an indicator's key, which cannot hold a dot itself.
ADJUSTED = ".SA"
_DATAFLOW, _DEFINITION, _CONCEPTS = "DF_SMALL_AREAS", "DSD_SMALL_AREAS", "CS_SMALL_AREAS"
_VERSION = "1.0"
_SCHEMAS = "http://www.sdmx.org/resources/sdmxml/schemas/v2_1"


@dataclass(frozen=True)
class Component:
    """A column of sdmx.csv. One without a `text_type` takes its values from the list CL_<id>."""

    id: str
    role: Literal["Dimension", "TimeDimension", "PrimaryMeasure", "Attribute"]
    name: str
    text_type: str | None = None


COMPONENTS = (
    Component("FREQ", "Dimension", "Frequency"),
    Component("INDICATOR", "Dimension", "Indicator"),
    # An area and a province may share a code, so the level is a dimension too.
    Component("AREA_LEVEL", "Dimension", "Level of the reference area"),
    Component("REF_AREA", "Dimension", "Reference area"),
    Component("TIME_PERIOD", "TimeDimension", "Time period", "ObservationalTimePeriod"),
    Component("OBS_VALUE", "PrimaryMeasure", "Published figure", "Double"),
    Component("OBS_STATUS", "Attribute", "Observation status"),
    Component("UNIT_MEASURE", "Attribute", "Unit of measure; PT is percent", "String"),
    Component("STD_ERROR", "Attribute", "Standard error", "Double"),
    Component("LOWER_BOUND", "Attribute", "Lower end of the 95% interval", "Double"),
    Component("UPPER_BOUND", "Attribute", "Upper end of the 95% interval", "Double"),
    Component("RELIABILITY", "Attribute", "Reliability flag"),
    Component("COMMENT_OBS", "Attribute", "Comment", "String"),
)
_FIXED_CODES: dict[str, dict[str, str]] = {
    "FREQ": {"A": "Annual", "S": "Half-yearly", "Q": "Quarterly", "M": "Monthly"},
    "OBS_STATUS": {
        "A": "Normal value",
        "B": "Time series break",
        "E": "Estimated value",
        "U": "Low reliability",
        "Q": "Missing value; suppressed",
        "O": "Missing value",
    },
    "RELIABILITY": {flag: capitalised(flag.replace("_", " ")) for flag in FLAGS},
}


def code_id(code: str) -> str:
    """A code in the characters that SDMX allows; no two codes get the same.

    A dot, which separates the parts of an SDMX key, becomes @. Any other character outside
    A-Z, a-z, 0-9, _ and - becomes $ and two hexadecimal digits for each of its UTF-8 bytes.
    """
    escaped = re.sub(r"[^A-Za-z0-9_.-]", lambda at: "$" + at[0].encode().hex("$").upper(), code)
    return escaped.replace(".", "@")


def group_code(indicator: str, breakdown: str, group: str) -> str:
    """Such as unemployment.sex.women.age.young."""
    pairs = zip(breakdown.split(JOIN), group.split(JOIN), strict=True)
    return ".".join([indicator, *(name for pair in pairs for name in pair)])


def dataflow_id(contents: ReleaseContents) -> str:
    return f"{_agency(contents)}:{_DATAFLOW}({_VERSION})"


def write_sdmx_structure(contents: ReleaseContents, file: Path) -> None:
    agency, edition = _agency(contents), contents.edition
    spaces = {f"xmlns:{name}": f"{_SCHEMAS}/{name}" for name in ("message", "structure", "common")}
    message = Element("message:Structure", spaces)
    header = SubElement(message, "message:Header")
    SubElement(header, "message:ID").text = _DEFINITION
    SubElement(header, "message:Test").text = str(bool(edition.notices)).lower()
    # The schema asks for a time, and the clock's would change the bytes of every rebuild.
    SubElement(header, "message:Prepared").text = "1970-01-01T00:00:00Z"
    # Unlike an agency, a sender may hold no dot.
    SubElement(header, "message:Sender", id=code_id(agency))

    structures = SubElement(message, "message:Structures")
    flow = _artefact(_add(structures, "Dataflows"), "Dataflow", agency, _DATAFLOW)
    _name(flow, edition.title, edition.words.language)
    _refer(flow, "Structure", agency, _DEFINITION, "datastructure", "DataStructure")
    _add_code_lists(_add(structures, "Codelists"), agency, contents)
    _add_concepts(_add(structures, "Concepts"), agency)
    _add_definition(_add(structures, "DataStructures"), agency)
    indent(message, " ")
    file.write_bytes(tostring(message, encoding="utf-8", xml_declaration=True) + b"\n")


def _agency(contents: ReleaseContents) -> str:
    """The config admits letters of any script, and SDMX does not."""
    return re.sub(r"[^A-Za-z0-9_.-]", "_", contents.edition.release.agency)


def _add_code_lists(parent: Element, agency: str, contents: ReleaseContents) -> None:
    words, terms = contents.edition.words, contents.edition.release.terms
    total = words.text(terms.total) or words("terms.total")
    levels = {
        level.upper(): capitalised(words.text(term) or words(f"terms.{level}"))
        for level, term in (("province", terms.province), ("area", terms.area))
    }
    for level in region_table(contents.areas)["level"]:
        levels[level.upper()] = capitalised(level.replace("_", " "))
    titles = {key: amounts.title for key, amounts in contents.amounts.items()}
    adjusted = {
        key + ADJUSTED: words("seasonal.base", period=title)
        for key, title in titles.items()
        if contents.edition.quality.indicators[key].seasonal
    }
    groups = {
        group_code(
            key, each.breakdown, each.group
        ): f"{title}: {contents.group_name(each.breakdown, each.group)}"
        for key, title in titles.items()
        if (record := contents.edition.quality.indicators[key].groups)
        for each in record.crossing.margins
    }
    own_codes = {
        "INDICATOR": titles | adjusted | groups,
        "AREA_LEVEL": {"TOTAL": total, **levels},
        "REF_AREA": _place_names(contents, total),
    }
    for component in COMPONENTS:
        if component.text_type:
            continue
        code_list = _artefact(parent, "Codelist", agency, f"CL_{component.id}")
        _name(code_list, component.name)
        language = words.language if component.id in own_codes else "en"
        _add_codes(code_list, (_FIXED_CODES | own_codes)[component.id], language)


def _place_names(contents: ReleaseContents, total: str) -> dict[str, str]:
    """A code that two levels share has both their names, the higher level's first."""
    areas = contents.areas
    names: dict[str, dict[str, None]] = {TOTAL: {total: None}}
    for each, called in region_table(areas)[["code", "name"]].to_numpy():
        names.setdefault(each, {})[called] = None
    for code, name in (("province", "province_name"), ("area", "name")):
        for each, called in sorted(zip(areas[code], areas[name], strict=True)):
            names.setdefault(each, {})[called] = None
    return {code: " / ".join(called) for code, called in names.items()}


def _add_codes(code_list: Element, names: Mapping[str, str], language: str) -> None:
    for code, name in names.items():
        item = _add(code_list, "Code", id=code_id(code))
        if code_id(code) != code:
            note = SubElement(SubElement(item, "common:Annotations"), "common:Annotation")
            SubElement(note, "common:AnnotationTitle").text = one_line(code)
            SubElement(note, "common:AnnotationType").text = "ORIGINAL_CODE"
        _name(item, name, language)


def _add_concepts(parent: Element, agency: str) -> None:
    scheme = _artefact(parent, "ConceptScheme", agency, _CONCEPTS)
    _name(scheme, "Concepts of small-area estimates")
    for component in COMPONENTS:
        _name(_add(scheme, "Concept", id=component.id), component.name)


def _add_definition(parent: Element, agency: str) -> None:
    definition = _artefact(parent, "DataStructure", agency, _DEFINITION)
    _name(definition, "Small-area estimates")
    lists = _add(definition, "DataStructureComponents")
    dimensions = _add(lists, "DimensionList", id="DimensionDescriptor")
    for position, component in enumerate(_in_roles("Dimension", "TimeDimension"), 1):
        _add_component(dimensions, component, agency, position=str(position))
    attributes = _add(lists, "AttributeList", id="AttributeDescriptor")
    for component in _in_roles("Attribute"):
        status = "Mandatory" if component.id == "OBS_STATUS" else "Conditional"
        attribute = _add_component(attributes, component, agency, assignmentStatus=status)
        measure = _add(_add(attribute, "AttributeRelationship"), "PrimaryMeasure")
        SubElement(measure, "Ref", id="OBS_VALUE")
    measures = _add(lists, "MeasureList", id="MeasureDescriptor")
    for component in _in_roles("PrimaryMeasure"):
        _add_component(measures, component, agency)


def _in_roles(*roles: str) -> Iterable[Component]:
    return (component for component in COMPONENTS if component.role in roles)


def _add_component(parent: Element, component: Component, agency: str, **more: str) -> Element:
    element = _add(parent, component.role, id=component.id, **more)
    concept = {
        "id": component.id,
        "agencyID": agency,
        "maintainableParentID": _CONCEPTS,
        "maintainableParentVersion": _VERSION,
        "package": "conceptscheme",
        "class": "Concept",
    }
    SubElement(_add(element, "ConceptIdentity"), "Ref", concept)
    representation = _add(element, "LocalRepresentation")
    if component.text_type:
        _add(representation, "TextFormat", textType=component.text_type)
    else:
        _refer(representation, "Enumeration", agency, f"CL_{component.id}", "codelist", "Codelist")
    return element


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    return SubElement(parent, f"structure:{tag}", attributes)


def _artefact(parent: Element, tag: str, agency: str, name: str) -> Element:
    """Not final: a later release may have further indicators or areas under the same version."""
    return _add(parent, tag, id=name, agencyID=agency, version=_VERSION, isFinal="false")


def _refer(parent: Element, tag: str, agency: str, name: str, package: str, kind: str) -> None:
    target = {"id": name, "agencyID": agency, "version": _VERSION, "package": package}
    SubElement(_add(parent, tag), "Ref", target | {"class": kind})


def _name(element: Element, text: str, language: str = "en") -> None:
    SubElement(element, "common:Name", {"xml:lang": language}).text = one_line(text)
