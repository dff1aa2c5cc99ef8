"""The documents' fonts. They come from Python packages, so that no machine's own are used."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

import font_source_sans_pro
import font_source_serif_pro

SANS = "Source Sans Pro"
SANS_FILES = [
    Path(font_source_sans_pro.font_directory, f"SourceSansPro-{style}.ttf")
    for style in ("Regular", "It", "Semibold", "Bold")
]
SANS_BY_WEIGHT = {400: SANS_FILES[0], 600: SANS_FILES[2], 700: SANS_FILES[3]}
SERIF_FILE = Path(font_source_serif_pro.font_directory, "SourceSerifPro-Semibold.ttf")


def _fallback_file() -> Path:
    """For the letters that the others lack. It comes with matplotlib, which is slow to import."""
    package = find_spec("matplotlib")
    assert package is not None
    return Path(str(package.origin)).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"


@contextmanager
def only_our_fonts(office_fonts: Iterable[Path]) -> Iterator[None]:
    """Hide the machine's fonts and font settings from a renderer that starts inside the block."""
    with TemporaryDirectory(prefix="panelsae-fonts-") as scratch:
        folders = []
        # A folder each, as their order in one folder would be the file system's.
        for position, file in enumerate([*SANS_FILES, SERIF_FILE, _fallback_file(), *office_fonts]):
            folder = Path(scratch, str(position))
            folder.mkdir()
            (folder / f"font{file.suffix}").symlink_to(file.resolve())
            folders.append(f"<dir>{escape(str(folder))}</dir>")
        settings = Path(scratch, "fonts.conf")
        settings.write_text(
            f"<fontconfig>{''.join(folders)}<cachedir>{escape(scratch)}/cache</cachedir>"
            "</fontconfig>",
            encoding="utf-8",
        )
        # An embedded font is stamped with the time, unless SOURCE_DATE_EPOCH gives one.
        with _environment(FONTCONFIG_FILE=str(settings), SOURCE_DATE_EPOCH="0"):
            yield


@contextmanager
def _environment(**variables: str) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
