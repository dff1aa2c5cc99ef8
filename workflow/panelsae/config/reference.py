"""Write the config's README and JSON Schema from its models: `make reference`."""

import json
import sys
from collections.abc import Container, Iterator, Mapping
from pathlib import Path
from typing import Any

from panelsae.config.model import DEFAULT_MODEL, ModelSettings
from panelsae.config.project import Config
from panelsae.models.catalogue import specifications
from panelsae.models.specification import AreaLevelSpecification

Schema = Mapping[str, Any]

_INTRODUCTION = """\
# Config reference

Every key of `config/config.yaml`. Paths are relative to the project folder, and an unknown key is
an error. `make reference` writes this page and `schema.json` from the code.
"""
_MODELS = """\
## Models

A model's own options stand beside `name` under `model`, as in `{name: rao_yu, rho: 0.7}`.
[Choosing a model](../docs/choosing-a-model.md) says which suits what data. In the equations, x'b is
the regression, v an area's lasting effect, u its effect in one period, and e the sampling error.

Where a run sets an option to suit the survey, the tables also give the default of `panelsae.fit`.
"""
# Sections that many keys lead to, so that no one key names them.
_SHARED = {"TableFile": "A table", "ReadSettings": "Reading a file", "Limits": "Limits"}
# What `estimation.model_choice` sets unless the config does, by option or by model and option.
_IN_A_RUN = {
    "maximum": "`100` for a rate",
    "lasting_share": "estimated from the survey",
    "finite_population": "`false` with `units: unit`, else `true`",
    f"{DEFAULT_MODEL}.scale": "`linearised_logit` for a rate, else `linear`",
    "unit_ar1_binomial.predictor": "`mean`",
    "unit_ar1_binomial.dispersion": "`estimated`",
    "spatial.unsampled": "`synthetic` with `zero_variances: leave_out`, else `neighbours`",
}
_TYPE_NAMES = {"string": "text", "boolean": "true, false", "array": "list", "object": "mapping"}


def json_schema() -> str:
    return json.dumps(Config.model_json_schema(), indent=1) + "\n"


def readme() -> str:
    schema = Config.model_json_schema()
    sections = {"Config": "Top level"}
    sections |= _SHARED
    lines = [_INTRODUCTION]
    definitions = {"Config": schema, **schema["$defs"]}
    definitions["Candidate"] = _without(definitions["Candidate"], ModelSettings.model_fields)
    waiting = ["Config", *_SHARED]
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
    return "\n".join([*lines, *_models()])


def _models() -> Iterator[str]:
    yield _MODELS
    of_areas = _without(AreaLevelSpecification.model_json_schema(), ["name"])
    about = "Every model of direct estimates takes these, beside its own."
    yield "### Area-level models\n"
    yield _table({**of_areas, "description": about}, {}, model="area")
    for name, specification in sorted(specifications().items()):
        is_of_areas = specification.level == "area"
        listed = [*ModelSettings.model_fields, *(of_areas["properties"] if is_of_areas else ())]
        options = _without(specification.model_json_schema(), listed)
        level = "[Area-level](#area-level-models)" if is_of_areas else "Unit-level"
        yield f"### {name}\n"
        yield _table({**options, "description": f"{level}: {options['description']}"}, {}, name)


def _without(section: Schema, keys: Container[str]) -> Schema:
    own = {key: field for key, field in section["properties"].items() if key not in keys}
    return {**section, "properties": own}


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


def _table(section: Schema, sections: Mapping[str, str], model: str = "") -> str:
    summary = " ".join(section.get("description", "").partition("\n\n")[0].split())
    rows = [
        f"| `{key}` | {_values(field, sections)} | {_default(field, key, section, model)} "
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
        if not path:
            return "mapping"
        label = path.lower() if path == _SHARED["TableFile"] else "keys"
        return f"[{label}](#{path.lower().replace('.', '').replace(' ', '-')})"
    if "enum" in field or "const" in field:
        choices = field["enum"] if "enum" in field else [field["const"]]
        return ", ".join(f"`{_shown(choice)}`" for choice in choices).replace("|", "\\|")
    kind = _TYPE_NAMES.get(field.get("type", "any"), field.get("type", "any"))
    members = _members(field)
    return f"{kind} of {_values(members[0], sections)}" if members else str(kind)


def _default(field: Schema, key: str, section: Schema, model: str) -> str:
    if key in section.get("required", ()):
        return "required"
    default = field.get("default")
    if model and (in_a_run := _IN_A_RUN.get(f"{model}.{key}", _IN_A_RUN.get(key))):
        return f"{in_a_run} (`fit`: `{_shown(default)}`)"
    if isinstance(default, Mapping):
        return ", ".join(f"{name} `{each:g}`" for name, each in default.items() if each is not None)
    return "" if default in (None, []) else f"`{_shown(default)}`"


def _shown(value: object) -> str:
    return value if isinstance(value, str) and value.isprintable() else json.dumps(value)


def write_reference(folder: Path) -> None:
    (folder / "README.md").write_text(readme(), encoding="utf-8")
    (folder / "schema.json").write_text(json_schema(), encoding="utf-8")


if __name__ == "__main__":
    write_reference(Path(sys.argv[1]))
