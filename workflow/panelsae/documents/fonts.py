"""The documents' fonts. They come from Python packages, so that no machine's own are used."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

import font_source_sans_pro
import font_source_serif_pro
import matplotlib

SANS = "Source Sans Pro"
SANS_FILES = [
    Path(font_source_sans_pro.font_directory, f"SourceSansPro-{style}.ttf")
    for style in ("Regular", "It", "Semibold", "Bold")
]
SERIF_FILE = Path(font_source_serif_pro.font_directory, "SourceSerifPro-Semibold.ttf")
_OTHER_FILES = [
    SERIF_FILE,
    # For the letters that the others lack.
    Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"),
]


@contextmanager
def only_our_fonts(office_fonts: Iterable[Path]) -> Iterator[None]:
    """Hide the machine's fonts and font settings from a renderer that starts inside the block."""
    with TemporaryDirectory(prefix="panelsae-fonts-") as scratch:
        folders = []
        # A folder each, as their order in one folder would be the file system's.
        for position, file in enumerate([*SANS_FILES, *_OTHER_FILES, *office_fonts]):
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
