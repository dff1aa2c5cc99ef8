"""Plain values in YAML stay as they were typed, until a key asks for a switch or a number.

YAML 1.1 alone would make 63 of the code 077, 32.1 of 32.10 and false of the column `no`.
"""

from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import yaml

_TAG = "tag:yaml.org,2002:"
_TEXT, _NULL, _MERGE, _BOOL, _INT, _FLOAT = (
    _TAG + kind for kind in ("str", "null", "merge", "bool", "int", "float")
)


class VerbatimLoader(yaml.SafeLoader):
    """Gives a number only where it prints as it was typed, and null only as a key's value."""

    _is_value = False

    def descend_resolver(self, current_node: Any, current_index: Any) -> None:
        self._is_value = isinstance(current_index, yaml.Node)

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        tag = super().resolve(kind, value, implicit)  # type: ignore[no-untyped-call]
        if kind is not yaml.ScalarNode or tag == _MERGE:
            return tag
        if tag == _NULL:
            return tag if self._is_value or not value else _TEXT
        is_number = tag in (_INT, _FLOAT) and repr(switch_or_number(value)) == value
        return tag if is_number and self._is_value else _TEXT

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        """YAML lets the second of two equal keys replace the first, which would lose a setting."""
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"the key '{key.value}' is given twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def switch_or_number(given: Any) -> Any:
    """What YAML 1.1 makes of such a text, except that 010 is ten. Anything else stays as it is."""
    if not isinstance(given, str):
        return given
    tag = yaml.resolver.Resolver().resolve(yaml.ScalarNode, given, (True, False))  # type: ignore[no-untyped-call]
    if tag == _INT:
        with suppress(ValueError):
            return int(given)
    if tag in (_BOOL, _INT, _FLOAT):
        with suppress(ValueError):
            return yaml.safe_load(given)
    return given
