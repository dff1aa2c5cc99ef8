"""A SAS INPUT statement, of column or formatted input."""

import re
from dataclasses import dataclass
from itertools import cycle

from panelsae.reading import limits
from panelsae.reading.dictionaries.fields import SEVERAL_LINES, Dictionary, Field, refusal
from panelsae.reading.dictionaries.programs import COUNT, Scanner, blanked
from panelsae.reading.dictionaries.rescaling import with_rescaling

_NAME = r"[^\W\d]\w*"
_INFORMAT = rf"(\$?)\s*([a-z_](?:\w*[a-z_])?)?({COUNT})\.({COUNT})?"
_PLAIN_INFORMATS = ("", "f", "best", "z", "char")
_COMMENT = r"/\*.*?\*/|(?:\A|(?<=;)|(?<=\*/))\s*%?\*[^;]*;"


@dataclass(frozen=True)
class _Informat:
    is_text: bool
    kind: str
    width: int
    decimals: int


def is_sas(text: str) -> bool:
    return bool(re.search(rf"(?im)(^|;)\s*input\s+[@(+#\w]|^[ \t]*@\s*\d+\s+{_NAME}", text))


def read_sas(text: str, file: str) -> Dictionary:
    text = blanked(text, _COMMENT)
    inputs = list(re.finditer(r"(?im)(?:^|;|\bthen\b)[ \t]*input\b([^;]*)", text))
    # Offices also hand out the lines of the statement alone.
    inputs = inputs or list(re.finditer(r"(?m)^[ \t]*(@[^;]*)", text))
    if len(inputs) != 1:
        raise refusal(file, SEVERAL_LINES if inputs else "has no INPUT statement.")
    fields = _Input(Scanner(text, file, *inputs[0].span(1))).fields()
    first = re.search(rf"(?i)\binfile\b[^;]*\bfirstobs\s*=\s*({COUNT})", text)
    arrays = re.findall(r"(?i)\barray\s[^;]*", text[: inputs[0].start()])
    later = [*arrays, *text[inputs[0].end() :].split(";")]
    skipped = max(int(first[1]) - 1, 0) if first else 0
    return Dictionary(with_rescaling(fields, later, file), skipped)


class _Input:
    """Follows SAS's column pointer through the statement."""

    def __init__(self, scanner: Scanner) -> None:
        self._scanner, self._pointer = scanner, 1
        self._fields: list[Field] = []

    def fields(self) -> list[Field]:
        scanner = self._scanner
        while not scanner.is_done:
            if move := scanner.take(rf"([@+])\s*({COUNT})"):
                self._pointer = int(move[2]) + (self._pointer if move[1] == "+" else 0)
            elif scanner.take(r"#\s*0*1\b"):
                self._pointer = 1
            elif scanner.take("[#/@]"):
                raise scanner.error(SEVERAL_LINES)
            elif scanner.take(r"\("):
                self._read_list()
            else:
                self._read_variable(scanner.expect(_NAME, "a column's name")[0])
        return self._fields

    def _read_variable(self, name: str) -> None:
        scanner = self._scanner
        scanner.take(r"\?\??")
        if informat := self._informat():
            self._add(name, informat)
            return
        columns = rf"(\$?)\s*({COUNT})(?:\s*-\s*({COUNT}))?(?![\d.])(?:\s+\.({COUNT}))?"
        text, start, end, decimals = scanner.expect(columns, f"the position of {name}").groups()
        self._pointer = int(start)
        width = int(end or start) - int(start) + 1
        self._add(name, _Informat(bool(text), "", width, int(decimals or 0)))

    def _read_list(self) -> None:
        """As in (REP1-REP80) (10.4), where the informats repeat until the names run out."""
        scanner, names = self._scanner, list[str]()
        while not scanner.take(r"\)\s*\("):
            first, last = scanner.expect(rf"({_NAME})(?:\s*-\s*({_NAME}))?", "a name").groups()
            names += scanner.numbered(first, last) if last else [first]
        steps: list[_Informat | int] = []
        while not scanner.take(r"\)"):
            times = scanner.take(rf"({COUNT})\s*\*")
            step = self._informat() or int(scanner.expect(rf"\+\s*({COUNT})", "an informat")[1])
            steps += [step] * min(int(times[1]) if times else 1, limits.COLUMNS)
            scanner.take(",")
        if not any(isinstance(step, _Informat) for step in steps):
            raise scanner.error("has a list of names without an informat.")
        coming = cycle(steps)
        for name in names:
            while isinstance(step := next(coming), int):
                self._pointer += step
            self._add(name, step)

    def _informat(self) -> _Informat | None:
        if not (found := self._scanner.take(_INFORMAT)):
            return None
        return _Informat(bool(found[1]), found[2] or "", int(found[3]), int(found[4] or 0))

    def _add(self, name: str, informat: _Informat) -> None:
        is_plain = informat.kind.lower() in _PLAIN_INFORMATS
        self._fields.append(
            Field(
                name,
                self._pointer,
                informat.width,
                self._scanner.place,
                0 if informat.is_text else informat.decimals,
                informat.is_text,
                obstacle=None if is_plain else f"has the informat {informat.kind}, not plain text.",
            )
        )
        self._pointer += informat.width
