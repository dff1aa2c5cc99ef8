"""SPSS syntax: DATA LIST, with its VALUE LABELS and MISSING VALUES."""

import re
from collections.abc import Iterator
from dataclasses import replace

from panelsae.reading import limits
from panelsae.reading.dictionaries.fields import SEVERAL_LINES, Dictionary, Field, refusal
from panelsae.reading.dictionaries.programs import COUNT, NAME, QUOTED, Scanner, blanked
from panelsae.reading.dictionaries.rescaling import with_rescaling

_COMMAND_END = r"\.[ \t]*$|\Z"
_COMMENT = r"/\*[^\n]*?(?:\*/|$)|^[ \t]*(?:\*|comment\b).*?(?:\.[ \t]*$|\n[ \t]*$|\Z)"
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_PLAIN_FORMATS = ("", "f", "n", "a")


def is_spss(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*data\s+list\b", text))


def read_spss(text: str, file: str) -> Dictionary:
    text = blanked(text, _COMMENT)
    scanner = Scanner(text, file)
    lists = list(_commands(text, r"data\s+list"))
    if len(lists) != 1 or any(_commands(text, r"(?:file|record)\s+type")):
        raise refusal(file, SEVERAL_LINES if lists else "has no DATA LIST command.")
    skipped = _read_options(scanner.within(*lists[0]))
    fields = _read_fields(scanner)
    for span in _commands(text, r"(?:add\s+)?val\w*\s+lab\w*"):
        _read_labels(scanner.within(*span), fields)
    for span in _commands(text, r"mis\w*\s+val\w*"):
        _read_missing(scanner.within(*span), fields)
    later = re.split(_COMMAND_END, text[lists[0][1] :], flags=re.MULTILINE)
    return Dictionary(with_rescaling(fields, later, file), skipped)


def _commands(text: str, name: str) -> Iterator[tuple[int, int]]:
    pattern = rf"(?ims)^[ \t]*{name}\b(.*?)(?:{_COMMAND_END})"
    return (found.span(1) for found in re.finditer(pattern, text))


def _read_options(scanner: Scanner) -> int:
    skipped = 0
    while not scanner.take("/"):
        if records := scanner.take(rf"records?\s*=?\s*({COUNT})"):
            if int(records[1]) != 1:
                raise scanner.error(SEVERAL_LINES)
        elif skip := scanner.take(rf"skip\s*=?\s*({COUNT})"):
            skipped = int(skip[1])
        elif scanner.take(r"(free|list)\b"):
            raise scanner.error("describes values with separators, which need no layout.")
        else:
            option = rf"(file|encoding)\s*=?\s*({QUOTED}|{NAME})|(fixed|table|notable)\b"
            scanner.expect(option, "a / and the columns")
    scanner.take(r"1\b")
    return skipped


def _read_fields(scanner: Scanner) -> list[Field]:
    fields: list[Field] = []
    pointer = 1
    while not scanner.is_done:
        if scanner.take("/"):
            raise scanner.error(SEVERAL_LINES)
        names = [name for span in _names(scanner) for name in _spelled_out(scanner, *span)]
        if scanner.take(r"\("):
            pointer = _read_formats(scanner, names, pointer, fields)
            continue
        columns = rf"({COUNT})(?:\s*-\s*({COUNT}))?(?:\s*\(\s*([a-z]*)[\s,]*({COUNT})?\s*\))?"
        start, end, kind, decimals = scanner.expect(columns, "a position").groups()
        pointer = int(end or start) + 1
        width, spare = divmod(pointer - int(start), len(names))
        if spare:
            raise scanner.error(f"cannot share {start}-{end} equally among {len(names)} columns.")
        fields += [
            _field(scanner, name, int(start) + at * width, width, kind, decimals)
            for at, name in enumerate(names)
        ]
    return fields


def _read_formats(scanner: Scanner, names: list[str], pointer: int, fields: list[Field]) -> int:
    """As in (T10, 3F2.0, 1X, A4). Returns the position after them."""
    waiting = list(reversed(names))
    while not scanner.take(r"\)"):
        if tab := scanner.take(rf"t({COUNT})"):
            pointer = int(tab[1])
        elif gap := scanner.take(rf"({COUNT})?x\b"):
            pointer += int(gap[1] or 1)
        else:
            pattern = rf"({COUNT})?([a-z]+)({COUNT})(?:\.({COUNT}))?"
            times, kind, width, decimals = scanner.expect(pattern, "a format").groups()
            if int(times or 1) > len(waiting):
                raise scanner.error("has more formats than names.")
            for _ in range(int(times or 1)):
                fields.append(_field(scanner, waiting.pop(), pointer, int(width), kind, decimals))
                pointer += int(width)
        scanner.take(",")
    if waiting or len(fields) > limits.COLUMNS:
        raise scanner.error("has more names than formats, or than can be read.")
    return pointer


def _field(
    scanner: Scanner, name: str, start: int, width: int, kind: str | None, decimals: str | None
) -> Field:
    kind = (kind or "").lower()
    obstacle = None if kind in _PLAIN_FORMATS else f"has the format {kind.upper()}, not plain text."
    return Field(
        name, start, width, scanner.place, int(decimals or 0), kind == "a", obstacle=obstacle
    )


def _names(scanner: Scanner) -> list[tuple[str, str | None]]:
    """Each name, with the one that its range goes TO."""
    pattern = rf"({NAME})(?:\s+to\s+({NAME}))?[\s,]*"
    found = [scanner.expect(pattern, "a column's name")]
    while further := scanner.take(pattern):
        found.append(further)
    return [(each[1], each[2]) for each in found]


def _spelled_out(scanner: Scanner, first: str, last: str | None) -> list[str]:
    return scanner.numbered(first, last) if last else [first]


def _named(scanner: Scanner, fields: list[Field]) -> list[int]:
    """After DATA LIST, TO runs over the columns in their order."""
    order = {each.name.lower(): at for at, each in enumerate(fields)}
    chosen: list[int] = []
    for first, last in _names(scanner):
        if first.lower() == "all":
            chosen += range(len(fields))
        elif first.lower() in order and (last or first).lower() in order:
            chosen += range(order[first.lower()], order[(last or first).lower()] + 1)
    return chosen


def _read_labels(scanner: Scanner, fields: list[Field]) -> None:
    scanner.take("/")
    while not scanner.is_done:
        chosen, labels = _named(scanner, fields), {}
        pair = rf"({_NUMBER}|{QUOTED})[\s,]*({QUOTED}(?:\s*\+\s*{QUOTED})*)[\s,]*"
        while found := scanner.take(pair):
            labels[_unquoted(found[1])] = _unquoted(found[2])
        for at in chosen:
            fields[at] = replace(fields[at], labels={**fields[at].labels, **labels})
        scanner.take("/")


def _read_missing(scanner: Scanner, fields: list[Field]) -> None:
    scanner.take("/")
    while not scanner.is_done:
        chosen, missing = _named(scanner, fields), list[str | tuple[float, float]]()
        scanner.expect(r"\(", "the missing codes, in brackets")
        while not scanner.take(r"\)"):
            if span := scanner.take(rf"(?:lo\w*|({_NUMBER}))\s+thr\w+\s+(?:hi\w*|({_NUMBER}))"):
                missing.append((float(span[1] or "-inf"), float(span[2] or "inf")))
            else:
                missing.append(_unquoted(scanner.expect(f"{_NUMBER}|{QUOTED}", "a code")[0]))
            scanner.take(",")
        for at in chosen:
            fields[at] = replace(fields[at], missing=missing)
        scanner.take("/")


def _unquoted(text: str) -> str:
    pieces = re.findall(QUOTED, text)
    return "".join(each[1:-1].replace(each[0] * 2, each[0]) for each in pieces).strip() or text
