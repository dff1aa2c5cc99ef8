"""Tell a text's encoding, and give it as UTF-8."""

import codecs
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from panelsae.config.base import ProjectFile
from panelsae.errors import InputError
from panelsae.reading.raw import EXPORT_AGAIN, Request

logger = logging.getLogger("panelsae")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
# What another code page looks like when read as the Western one: whole words of accented letters,
# or signs in the middle of a word.
_FOREIGN = re.compile(
    r"[^\x00-\x7f]{4}|[^\x00-\x7f\xa0]{2}[\xa1-\xbf]|[A-Za-z][\xa1-\xa9\xac\xaf\xb1-\xb3\xb5\xb6\xb8\xb9\xbb-\xbf"
    r"\u0192\u02c6\u02dc\u201a\u201e\u2020\u2021\u2030\u2039\u203a][a-z]|\xc3[\xa0-\xbf]"
)


def as_utf8(path: Path, request: Request, scratch: Path) -> Path:
    """The file itself if it is UTF-8; else a copy in `scratch` that is."""
    encoding = _marked_encoding(path) or request.read.encoding
    if codecs.lookup(encoding or "utf-8").name == "utf-8" and _is_utf8(path, request):
        return path
    copy = scratch / "utf8.txt"
    try:
        with copy.open("w", encoding="utf-8", newline="") as stream:
            for text in _decoded(path, encoding or _WESTERN, request):
                if encoding is None and _FOREIGN.search(text):
                    raise unknown_encoding(request, line=_first_line_not_utf8(path))
                stream.write(text)
    except UnicodeError as error:
        if re.search("truncated data|unexpected end of data", str(error)):
            raise request.damaged(f"{encoding} text, as it ends within a character") from None
        line = None if encoding else _first_line_not_utf8(path)
        raise unknown_encoding(request, encoding, line) from None
    if encoding is None:
        logger.warning("%s is not UTF-8, and was read as Windows-1252.", request.file)
    return copy


def decode_cell(content: bytes, encoding: str | None, request: Request) -> str:
    for candidate in [encoding] if encoding else ["utf-8", _WESTERN]:
        try:
            return content.decode(candidate)
        except UnicodeError:
            continue
    raise unknown_encoding(request, encoding)


def decode_unmarked(content: bytes, request: Request) -> str:
    """As `decode_cell`, but refuses what looks like another code page."""
    text = decode_cell(content, None, request)
    if text.encode() != content and _FOREIGN.search(text):
        raise unknown_encoding(request)
    return text


def stated_code_page(dbase: Path, request: Request) -> str | None:
    """What the .cpg beside a dBase file names, in words such as 1251, ANSI 1251, 88591."""
    files = ProjectFile(dbase).side_files or ProjectFile(request.file).side_files
    text = Path(files[0]).read_bytes().decode("utf-8-sig", "replace").strip() if files else ""
    if text.lower() in ("", "system", "oem", "ansi"):
        return None
    name = re.sub(r"(?i)^(ansi|oem|windows)?[ _-]*(?=\d)", "cp", text)
    name = re.sub(r"^cp(8859|2859)-?", "iso8859-", name)
    for candidate in (text, name):
        with suppress(LookupError, ValueError):
            "a".encode(candidate)
            return candidate
    cause = f"its .cpg file names the encoding '{text[:40]}', which is not known."
    raise request.error(cause, "Correct that file, or set `read: {encoding: cp1250}` or the like.")


def _marked_encoding(path: Path) -> str | None:
    with path.open("rb") as stream:
        start = stream.read(200)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that goes with each Latin letter and digit.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        while block := stream.read(2**18):
            yield block


def _is_utf8(path: Path, request: Request) -> bool:
    if all(block.isascii() and b"\0" not in block for block in blocks_of(path)):
        return True
    try:
        for _ in _decoded(path, "utf-8", request):
            pass
    except UnicodeError:
        return False
    return True


def _first_line_not_utf8(path: Path) -> int | None:
    with path.open(encoding="utf-8", errors="surrogateescape") as stream:
        lines = enumerate(stream, 1)
        return next((at for at, line in lines if re.search("[\udc80-\udcff]", line)), None)


def _decoded(path: Path, encoding: str, request: Request) -> Iterator[str]:
    with path.open(encoding=encoding, newline="") as stream:
        while text := stream.read(2**22):
            if "\0" in text:
                cause = "holds zero bytes, so it is damaged, or in a format that is not supported."
                raise request.error(cause, EXPORT_AGAIN)
            yield text


def unknown_encoding(
    request: Request, tried: str | None = None, line: int | None = None
) -> InputError:
    cause = (
        f"has text that is not in the encoding {tried}."
        if tried
        else "is in an encoding that cannot be told: neither Unicode nor Windows-1252."
    )
    cause += f" Line {line} is the first that is not UTF-8." if line else ""
    remedy = "Save it as UTF-8, or name its code page, as in `read: {encoding: cp1250}`."
    return request.error(cause, remedy)
