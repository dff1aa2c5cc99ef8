"""The office's colours and logo, and the bulletin's typefaces, as the page carries them."""

import io
import mimetypes
from functools import lru_cache
from pathlib import Path

import numpy as np

from panelsae.documents.colours import to_hex, to_rgb
from panelsae.documents.fonts import SANS_FILES, SERIF_FILE
from panelsae.documents.typefaces import cut_down
from panelsae.documents.web.packing import data_url

# Against white. It leaves the 4.5 that WCAG asks for against the page's grey panels.
_LEAST_CONTRAST = 5.6
# The fonts' licence reserves their name for unchanged copies.
_FACES = (
    ("Release Sans", 400, SANS_FILES[0]),
    ("Release Sans", 600, SANS_FILES[2]),
    ("Release Serif", 600, SERIF_FILE),
)


def legible(colour: str) -> str:
    """The colour, darkened as far as text in it or on it needs."""
    channels = np.array(to_rgb(colour))
    while 1.05 / (_luminance(channels) + 0.05) < _LEAST_CONTRAST:
        channels *= 0.97
    return to_hex(channels)


def _luminance(channels: np.ndarray) -> float:
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return float(linear @ (0.2126, 0.7152, 0.0722))


def logo_url(file: Path) -> str:
    types = mimetypes.MimeTypes().types_map[True]  # Python's own table, not the machine's
    return data_url(types.get(file.suffix.lower(), "image/png"), file.read_bytes())


def font_faces(text: str) -> str:
    """CSS for the letters of this text. The browser's own fonts serve for those that ours lack."""
    return "\n".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; '
        f"src: url({data_url('font/woff', _woff(file, family, text))}); }}"
        for family, weight, file in _FACES
    )


@lru_cache(maxsize=4 * len(_FACES))
def _woff(file: Path, family: str, text: str) -> bytes:
    font = cut_down(file, text)
    for number, name in ((1, family), (2, "Regular"), (4, family), (6, family.replace(" ", ""))):
        font["name"].setName(name, number, 3, 1, 0x409)
    font.flavor, stream = "woff", io.BytesIO()
    font.save(stream)
    return stream.getvalue()
