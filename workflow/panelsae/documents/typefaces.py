"""What is in a font file: the widths of its letters, and a copy with some of them only."""

import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from fontTools import subset
from fontTools.ttLib import TTFont

# Kerning is slow to read, and closes the gap in "Quarter 1 2024".
_UNUSED_TABLES = ("BASE", "DSIG", "GDEF", "GPOS", "GSUB", "SVG ")
_COPYRIGHT_AND_LICENCE = [0, 13, 14]


@cache
def advances(file: Path) -> dict[str, float]:
    """The width of each character that the font has, as a share of the type size."""
    font = TTFont(file)
    metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
    return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def cut_down(file: Path, text: str) -> Any:
    """A `TTFont` of the letters of this text, less separate accents, which it could not place."""
    font = TTFont(file, recalcBBoxes=False, recalcTimestamp=False)
    for table in _UNUSED_TABLES:
        if table in font:
            del font[table]
    cutter = subset.Subsetter(subset.Options(name_IDs=_COPYRIGHT_AND_LICENCE, hinting=False))
    cutter.populate(unicodes=[ord(each) for each in text if not unicodedata.combining(each)])
    cutter.subset(font)
    return font
