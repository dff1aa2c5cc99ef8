"""Write the config's README and JSON Schema from its models: `make reference`."""

import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from panelsae.config.project import Config
from panelsae.models.catalogue import specifications

Schema = Mapping[str, Any]

_INTRODUCTION = """\
# Config reference

Every key of `config/config.yaml`. Paths are relative to the project folder, and an unknown key is
an error. `make reference` writes this page and `schema.json` from the code.
"""
_TYPE_NAMES = {"string": "text", "boolean": "true, false", "array": "list", "object": "mapping"}


def json_schema() -> str:
    return json.dumps(Config.model_json_schema(), indent=1) + "\n"


def readme() -> str:
    schema = Config.model_json_schema()
    sections = {"Config": "Top level"}
    lines = [_INTRODUCTION]
    definitions = {"Config": schema, **schema["$defs"]}
    waiting = ["Config"]
    while waiting:
        name = waiting.pop(0)
        inner = [
            (child, f"{sections[name]}.{key}".removeprefix("Top level."))
            for key, field in definitions[name].get("properties", {}).items()
            for child in _referenced(field)
        ]
        new = [child for child in dict(inner) if child not in sections]
        for child, path in inner:
            sections.setdefault(child, path)
        waiting[:0] = new
        lines += [f"## {sections[name]}\n", _table(definitions[name], sections)]
    lines.append("## Models\n\nA model's own options stand beside `name` under `model`.\n")
    for name, specification in sorted(specifications().items()):
        options = specification.model_json_schema()
        del options["properties"]["name"]
        lines += [f"### {name}\n", _table(options, {})]
    return "\n".join(lines)


def _referenced(field: Schema) -> Iterator[str]:
    """The sections that a key holds, at any depth of lists, mappings and alternatives."""
    if "$ref" in field:
        yield field["$ref"].rpartition("/")[2]
    for inner in (*field.get("anyOf", ()), *_members(field)):
        yield from _referenced(inner)


def _members(field: Schema) -> list[Schema]:
    found = [field.get("items"), field.get("additionalProperties")]
    found += field.get("patternProperties", {}).values()
    return [member for member in found if isinstance(member, Mapping)]


def _table(section: Schema, sections: Mapping[str, str]) -> str:
    summary = " ".join(section.get("description", "").partition("\n\n")[0].split())
    rows = [
        f"| `{key}` | {_values(field, sections)} | {_default(field, key, section)} "
        f"| {field.get('description', '').replace('|', '&#124;')} |"
        for key, field in section.get("properties", {}).items()
    ]
    header = ["", "| key | values | default | meaning |", "|---|---|---|---|"] if rows else []
    return "\n".join([summary, *header, *rows, ""])


def _values(field: Schema, sections: Mapping[str, str]) -> str:
    if "anyOf" in field:
        choices = [choice for choice in field["anyOf"] if choice.get("type") != "null"]
        return " or ".join(dict.fromkeys(_values(choice, sections) for choice in choices))
    if "$ref" in field:
        path = sections.get(field["$ref"].rpartition("/")[2])
        return f"[keys](#{path.replace('.', '')})" if path else "mapping"
    if "enum" in field or "const" in field:
        choices = field["enum"] if "enum" in field else [field["const"]]
        return ", ".join(f"`{_shown(choice)}`" for choice in choices).replace("|", "\\|")
    kind = _TYPE_NAMES.get(field.get("type", "any"), field.get("type", "any"))
    members = _members(field)
    return f"{kind} of {_values(members[0], sections)}" if members else str(kind)


def _default(field: Schema, key: str, section: Schema) -> str:
    if key in section.get("required", ()):
        return "required"
    default = field.get("default")
    return "" if default in (None, [], {}) else f"`{_shown(default)}`"


def _shown(value: object) -> str:
    return value if isinstance(value, str) and value.isprintable() else json.dumps(value)


def write_reference(folder: Path) -> None:
    (folder / "README.md").write_text(readme(), encoding="utf-8")
    (folder / "schema.json").write_text(json_schema(), encoding="utf-8")


if __name__ == "__main__":
    write_reference(Path(sys.argv[1]))
