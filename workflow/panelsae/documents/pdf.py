"""HTML to PDF, from the files that are handed over and no others."""

import contextlib
import gc
import io
import logging
import mimetypes
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from panelsae.documents.fonts import only_our_fonts
from panelsae.errors import PanelsaeError, Problem, listing, raise_problems

# Never opened. It is the same in every project folder, which matters as images are named by URL.
_BASE = "https://release.invalid/"
_PLACE = "config, release.logo and release.templates"
_PANGO = {
    "apt-get": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "sudo dnf install pango",
    "pacman": "sudo pacman -S pango",
    "apk": "sudo apk add pango",
    "brew": "brew install pango",
}


def html_to_pdf(
    html: str,
    files: Mapping[str, bytes],
    office_fonts: Sequence[Path] = (),
    text_source: str = "a name or title",
    language: str = "en",
) -> bytes:
    """The document names `files` by their keys. Anything else, or a broken image, is an error.

    So is a character that no font has, which is blamed on `text_source`. The PDF is tagged,
    and is in `language` unless the document names its own.
    """
    refused: list[str] = []
    with only_our_fonts(office_fonts), _complaints() as complaints, _no_collections():
        weasyprint = _import_weasyprint()
        fetcher = _fetcher(weasyprint, files, refused)
        page = weasyprint.HTML(string=html, base_url=_BASE, url_fetcher=fetcher)
        _name_undescribed_images(page.etree_element)
        page.etree_element.set("lang", page.etree_element.get("lang") or language)
        pdf: bytes = page.write_pdf(pdf_tags=True)
    raise_problems(
        Problem(
            _PLACE,
            f"the documents use {name}, which is not among these files.",
            "Put it in the project folder, list it in release.templates, and use it by its name.",
        )
        for name in dict.fromkeys(refused)
    )
    problems = list(dict.fromkeys(complaints.problems))
    if missing := sorted(complaints.characters):
        cause = f"no font has the character{'s' * (len(missing) > 1)} {listing(missing)}."
        remedy = "List a .ttf or .otf font for this script in release.templates."
        problems.append(Problem(text_source, cause, remedy))
    raise_problems(problems)
    return pdf


def import_typesetter() -> None:
    """For a script to call as it loads, so that a run's warm process does it once for all PDFs."""
    with contextlib.suppress(PanelsaeError), only_our_fonts(()):  # `html_to_pdf` will report it
        _import_weasyprint()


def _name_undescribed_images(root: Any) -> None:
    """A tagged PDF must say something of every image, and an office's template may not."""
    for image in root.iter("img"):
        if not image.get("alt"):
            source = "" if image.get("src", "").startswith("data:") else image.get("src", "")
            image.set("alt", PurePosixPath(unquote(source)).stem or "-")


def _import_weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # its own advice names no command
            import weasyprint
    except OSError:
        commands = (command for manager, command in _PANGO.items() if shutil.which(manager))
        remedy = f"Run: {next(commands, 'conda install -c conda-forge pango')}"
        cause = "this library, which typesets the PDF files, is not installed."
        raise PanelsaeError(Problem("Pango", cause, remedy)) from None
    return weasyprint


def _fetcher(weasyprint: Any, files: Mapping[str, bytes], refused: list[str]) -> Any:
    embedded = weasyprint.URLFetcher(allowed_protocols={"data"})
    types = mimetypes.MimeTypes().types_map[True]  # Python's own table, not the machine's

    def fetch(url: str, headers: object = None) -> Any:
        if url.startswith("data:"):
            return embedded.fetch(url)
        name = unquote(url.removeprefix(_BASE))
        if name not in files:
            refused.append(name)
            raise FileNotFoundError(name)
        kind = types.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
        return weasyprint.urls.URLFetcherResponse(url, files[name], {"Content-Type": kind})

    fetcher = weasyprint.URLFetcher(allowed_protocols=())
    fetcher.fetch = fetch
    return fetcher


class _Complaints(logging.Handler):
    """WeasyPrint logs what it leaves out, and carries on."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.problems: list[Problem] = []
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage().replace(_BASE, "")
        if ".notdef" in message:
            self.characters.add(message.rpartition("fonts: ")[2])
        elif record.levelno >= logging.ERROR or "cannot be loaded" in message:
            remedy = "Correct that file. An image must be SVG, PNG or JPEG."
            self.problems.append(Problem(_PLACE, f"{message}.", remedy))


@contextlib.contextmanager
def _no_collections() -> Iterator[None]:
    """The pages' boxes live until the end, so a search for garbage finds next to none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextlib.contextmanager
def _complaints() -> Iterator[_Complaints]:
    handler, logger = _Complaints(), logging.getLogger("weasyprint")
    logger.addHandler(handler)
    try:
        yield handler
    finally:
        logger.removeHandler(handler)
