"""A Stata dictionary, for infile or infix; or the infix command of a do-file."""

import re

from panelsae.reading.dictionaries.fields import SEVERAL_LINES, Dictionary, Field, refusal
from panelsae.reading.dictionaries.programs import COUNT, Scanner, blanked
from panelsae.reading.dictionaries.rescaling import with_rescaling

_DICTIONARY = r"(?m)^[ \t]*(infile\s+|infix\s+)?dictionary\b[^{]*\{"
_INFIX = r"(?ms)^[ \t]*(?:qui(?:etly)?:?\s+)?infix\s(.*?)\busing\b"
_COMMENT = r"/\*.*?\*/|^[ \t]*\*[^\n]*|(?<!\S)//[^\n]*"
_VARIABLE = r"(?:(byte|int|long|float|double|str\d*|strL)\s+)?([^\W\d]\w*)(?:\s*:\s*[^\W\d]\w*)?"


def is_stata(text: str) -> bool:
    return bool(re.search(_DICTIONARY, text) or re.search(_INFIX, text))


def read_stata(text: str, file: str) -> Dictionary:
    text = blanked(text, _COMMENT)
    if opening := re.search(_DICTIONARY, text):
        read = _infix if "infix" in (opening[1] or "") else _infile
        return read(Scanner(text, file, opening.end()))
    commands = list(re.finditer(_INFIX, text))
    if len(commands) != 1:
        raise refusal(file, SEVERAL_LINES if commands else "has no dictionary.")
    fields = _infix(Scanner(text, file, *commands[0].span(1))).fields
    later = re.split("[\n;]", text[commands[0].end() :])
    return Dictionary(with_rescaling(fields, later, file))


def _infile(scanner: Scanner) -> Dictionary:
    fields, pointer, skipped = [], 1, 0
    while not scanner.take(r"\}"):
        if order := scanner.take(
            rf"_(column|skip|first\w*|lrecl|lines?|newline)\b(?:\s*\(\s*({COUNT})\s*\))?"
        ):
            word, number = order[1].lower(), int(order[2] or 1)
            if word in ("column", "skip"):
                pointer = number + (pointer if word == "skip" else 0)
            elif word.startswith("first"):
                skipped = max(number - 1, 0)
            elif word == "newline" or (word != "lrecl" and number != 1):
                raise scanner.error(SEVERAL_LINES)
            continue
        kind, name = scanner.expect(_VARIABLE, "a column's name, or the closing }").groups()
        width, decimals, letter = scanner.expect(
            rf"%({COUNT})(?:\.({COUNT}))?([fges])", f"a format with the width of {name}"
        ).groups()
        is_text = letter.lower() == "s" or (kind or "").startswith("str")
        implied = 0 if is_text else int(decimals or 0)
        fields.append(Field(name, pointer, int(width), scanner.place, implied, is_text))
        pointer += int(width)
        scanner.take(r'`"[^\n]*"\'|"[^\n]*?"')
    return Dictionary(fields, skipped)


def _infix(scanner: Scanner) -> Dictionary:
    fields, skipped = [], 0
    while not (scanner.is_done or scanner.take(r"\}")):
        if first := scanner.take(rf"({COUNT})\s+first\w*"):
            skipped = max(int(first[1]) - 1, 0)
        elif scanner.take(r"1\s*(:|lines\b)"):
            continue
        elif scanner.take(r"\d+\s*(:|lines\b)|/"):
            raise scanner.error(SEVERAL_LINES)
        else:
            kind, name = scanner.expect(_VARIABLE, "a column's name").groups()
            columns = rf"(?:1\s*:\s*)?({COUNT})(?:\s*-\s*({COUNT}))?(?![\d:])"
            start, end = scanner.expect(columns, f"the position of {name}").groups()
            width, is_text = int(end or start) - int(start) + 1, (kind or "").startswith("str")
            fields.append(Field(name, int(start), width, scanner.place, is_text=is_text))
    return Dictionary(fields, skipped)
