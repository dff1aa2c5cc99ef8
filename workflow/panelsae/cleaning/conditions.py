"""The indicators' conditions, derived like variables that have their own text as their name."""

import re
from collections.abc import Sequence

from panelsae.config.microdata import RawFile
from panelsae.reading.raw import RawTable

_TEXT_OR_NAME = re.compile(r""""[^"]*"|'[^']*'|`([^`]+)`|(?<![\w.])([^\W\d][\w.]*)""")


def with_conditions(source: RawFile, conditions: Sequence[str]) -> RawFile:
    variables = {**source.layout.variables, **{text: text for text in conditions}}
    layout = source.layout.model_copy(update={"variables": variables})
    return source.model_copy(update={"layout": layout})


def with_variables_first(
    texts: dict[str, list[str]], conditions: Sequence[str], raw: RawTable
) -> dict[str, list[str]]:
    """In a layout, a name is a column before it is a variable. An indicator means the variable."""
    aliases = {}

    def unshadowed(token: re.Match[str]) -> str:
        name = token[1] or token[2]
        if name not in texts or not raw.find(name):
            return token[0]
        aliases[f"variable {name}"] = texts[name]
        return f"`variable {name}`"

    rewritten = {text: [_TEXT_OR_NAME.sub(unshadowed, text)] for text in conditions}
    return {**texts, **rewritten, **aliases}
