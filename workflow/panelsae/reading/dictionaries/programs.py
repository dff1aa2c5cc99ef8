"""What the readers of SAS, Stata and SPSS programs share. No program is ever run."""

import re
from bisect import bisect

from panelsae.errors import InputError
from panelsae.reading import limits
from panelsae.reading.dictionaries.fields import refusal

NAME = r"[^\W\d][\w#$@]*(?:\.[\w#$@]+)*"
QUOTED = r"""(?:"[^"\n]*"|'[^'\n]*')+"""
COUNT = r"[0-9]{1,7}"


class Scanner:
    """Takes a program's text piece by piece, from `at` up to `end`."""

    def __init__(self, text: str, file: str, at: int = 0, end: int | None = None) -> None:
        self._text, self._file = text, file
        self._at, self._end = at, len(text) if end is None else end
        self._line_ends = [each.start() for each in re.finditer("\n", text)]

    def within(self, at: int, end: int) -> "Scanner":
        self._at, self._end = at, end
        return self

    def take(self, pattern: str) -> re.Match[str] | None:
        self._pass_blanks()
        if found := re.compile(pattern, re.IGNORECASE).match(self._text, self._at, self._end):
            self._at = found.end()
        return found

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        raise self.error(f"cannot be read: {wanted} should come here.")

    @property
    def is_done(self) -> bool:
        self._pass_blanks()
        return self._at >= self._end

    @property
    def place(self) -> str:
        return f"{self._file}, line {bisect(self._line_ends, self._at - 1) + 1}"

    def error(self, cause: str) -> InputError:
        return refusal(self.place, cause)

    def numbered(self, first: str, last: str) -> list[str]:
        """V08, V09 and V10, from the first and the last."""
        low, high = (re.fullmatch(rf"(.*?)({COUNT})", name) for name in (first, last))
        if not (low and high and low[1].lower() == high[1].lower()):
            raise self.error(f"has a range from {first} to {last}, which are not numbered alike.")
        if not 0 <= int(high[2]) - int(low[2]) < limits.COLUMNS:
            raise self.error(f"has an impossible range from {first} to {last}.")
        return [f"{low[1]}{at:0{len(low[2])}}" for at in range(int(low[2]), int(high[2]) + 1)]

    def _pass_blanks(self) -> None:
        while self._at < self._end and self._text[self._at].isspace():
            self._at += 1


def blanked(text: str, comment: str) -> str:
    """With blanks for comments, so that every line keeps its number."""

    def blank(found: re.Match[str]) -> str:
        return re.sub(r"[^\n]", " ", found[0]) if found["comment"] else found[0]

    return re.sub(rf"(?P<comment>{comment})|{QUOTED}", blank, text, flags=re.I | re.M | re.S)
