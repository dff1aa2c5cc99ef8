"""Find the files that a pattern such as data/sak_{period}.sav names, each with its period."""

import glob
import re
from collections.abc import Container, Iterable
from contextlib import suppress
from itertools import combinations
from pathlib import Path, PurePosixPath

from panelsae.config.microdata import PERIOD_PARTS
from panelsae.errors import InputError, Problem, listing, suggestion
from panelsae.periods import (
    PART_LETTERS,
    Frequency,
    Period,
    may_be_quarters,
    period_as_written,
    period_text,
    round_of,
)

_PIECE = re.compile(r"(\{[^{}]*\}|\*)")
_PART = r"\d{1,2}|[^\W\d_]+|[^\W\d_]+[ _-]?\d"
_EXPRESSIONS = {"*": "[^/]*", "{year}": r"\d{4}", **{f"{{{p}}}": _PART for p in PART_LETTERS}}
# What editors and office programs leave beside a file that is open.
_LEFTOVER = (".", "~$")


def matching_files(
    pattern: str, generated: Iterable[str], frequency: Frequency | None, others: Container[str] = ()
) -> dict[str, Period | None]:
    """Each file with the period in its name, or None if the pattern has no place for one.

    `others` are known to be files of another kind, even if they fit.
    """
    pattern = _with_slashes(pattern)
    pieces = _PIECE.split(pattern)
    _check_placeholders(pattern, pieces[1::2])
    wildcard = "".join("*" if at % 2 else glob.escape(piece) for at, piece in enumerate(pieces))
    present = [file for file in glob.iglob(wildcard) if Path(file).is_file()]  # noqa: PTH207
    found, written = {}, []
    for file in sorted({*present, *generated}):
        match = re.fullmatch(_expression(pieces, "[^/]+"), file)
        if match and file not in others and not Path(file).name.startswith(_LEFTOVER):
            text, period = _period(pieces, match, frequency)
            if period or not match.groupdict():
                found[file] = period
                written.append(text)
            elif any(re.search(r"\d", text) for text in match.groupdict().values()):
                raise InputError(_no_period(file, pattern))
    if frequency != "monthly" and may_be_quarters(written):
        cause = "the numbers 01 to 04 in the files' names may be months or quarters."
        remedy = "In place of {period}, write {year} with {quarter} or {month}."
        raise InputError(Problem(pattern, cause, remedy))
    return found


def named_round(pattern: str, file: str, frequency: Frequency | None) -> str | None:
    """The round that a matching file's name gives, which may be shorter than its period."""
    pieces = _PIECE.split(_with_slashes(pattern))
    match = re.fullmatch(_expression(pieces, "[^/]+"), file)
    text = _period(pieces, match, frequency)[0] if match else ""
    return round_of(text) if text else None


def _with_slashes(pattern: str) -> str:
    return str(PurePosixPath(pattern.replace("\\", "/")))


def _check_placeholders(pattern: str, holes: list[str]) -> None:
    names = {hole.strip("{}") for hole in holes if hole != "*"}
    remedy = "Use {period}, or {year} alone or with one of {quarter}, {half} and {month}."
    if unknown := sorted(names.difference(PERIOD_PARTS)):
        cause = f"has the unknown placeholder {{{unknown[0]}}}."
        raise InputError(Problem(pattern, cause + suggestion(unknown[0], PERIOD_PARTS), remedy))
    if names not in (set(), {"period"}, {"year"}, *({"year", part} for part in PART_LETTERS)):
        raise InputError(
            Problem(pattern, f"cannot date a file by {listing(sorted(names))}.", remedy)
        )


def _expression(pieces: list[str], period: str) -> str:
    expression = ""
    for at, piece in enumerate(pieces):
        name = piece.strip("{}")
        if at % 2 == 0:
            expression += re.escape(piece)
        elif piece == "*":
            expression += _EXPRESSIONS[piece]
        elif piece in pieces[1:at:2]:
            expression += f"(?P={name})"
        else:
            expression += f"(?P<{name}>{_EXPRESSIONS.get(piece, period)})"
    return expression


def _period(
    pieces: list[str], match: re.Match[str], frequency: Frequency | None
) -> tuple[str, Period | None]:
    """A file's period, as its name writes it and as read."""
    given = match.groupdict()
    if "period" in given:
        texts = _period_texts(pieces, match.string) if "*" in pieces else [given["period"]]
    else:
        texts = [period_text(given["year"], p, given[p]) for p in PART_LETTERS if p in given]
        texts = texts or list(given.values())
    for text in texts:
        with suppress(ValueError):
            return text, period_as_written(text, frequency)
    return "", None


def _period_texts(pieces: list[str], file: str) -> list[str]:
    """Beside a *, {period} could be many stretches of the name. The longest comes first."""
    edges = {at for word in re.finditer(r"\d+|[^\W\d_]+", file) for at in word.span()}
    stretches = (file[start:end] for start, end in combinations(sorted(edges), 2))
    dated = (text for text in stretches if re.search(r"\d{4}", text) and "/" not in text)
    fitting = [text for text in dated if re.fullmatch(_expression(pieces, re.escape(text)), file)]
    return sorted(fitting, key=len, reverse=True)


def _no_period(file: str, pattern: str) -> Problem:
    cause = f"fits the pattern {pattern}, but its name gives no period."
    remedy = "Name its period like 2021Q1, 2021-02 or Februari 2021, or move it out of the folder."
    return Problem(file, cause, remedy)
