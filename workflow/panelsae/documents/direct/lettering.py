"""Single lines of plain text as PDF operators, and the fonts that they need."""

import hashlib
import io
import unicodedata
from collections import defaultdict
from functools import cache
from typing import Any, Literal

import pydyf

from panelsae.documents.direct.objects import added, operands, resolved
from panelsae.documents.fonts import SANS, SANS_BY_WEIGHT
from panelsae.documents.typefaces import advances, cut_down

_SHARE_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}
_SYMBOLIC = 4
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


def is_plain(text: str, weight: int) -> bool:
    """Whether our typeface can set it letter after letter. Any other text is WeasyPrint's."""
    return _plain_characters(weight).issuperset(text)


@cache
def _plain_characters(weight: int) -> frozenset[str]:
    """No marks or controls, and none that takes more than two bytes."""
    return frozenset(
        each
        for each in advances(SANS_BY_WEIGHT[weight])
        if unicodedata.category(each)[0] not in "MC" and ord(each) <= 0xFFFF
    )


class Lettering:
    """A character's code in these fonts is its Unicode number."""

    def __init__(self) -> None:
        self._used: defaultdict[int, set[str]] = defaultdict(set)

    def write(
        self,
        text: str,
        at: tuple[float, float],
        size: float,
        weight: int,
        colour: str,
        align: Literal["left", "centre", "right"],
    ) -> str:
        """`at` is on the baseline, in a space whose y runs down. The text must be plain."""
        self._used[weight].update(text)
        width = size * sum(map(advances(SANS_BY_WEIGHT[weight]).__getitem__, text))
        x, y = at[0] - _SHARE_BEFORE[align] * width, at[1]
        return (
            f"{operands(colour)} rg BT /Sans{weight} {size:.4f} Tf 1 0 0 -1 {x:.3f} {y:.3f} Tm "
            f"<{text.encode('utf-16-be').hex()}> Tj ET"
        )

    def embed(self, pdf: Any) -> None:
        """Once all is written. The pages share one dictionary of fonts."""
        page = resolved(pdf, pdf.page_references[0])
        fonts = resolved(pdf, resolved(pdf, page["Resources"])["Font"])
        for weight, characters in sorted(self._used.items()):
            fonts[f"Sans{weight}"] = _font(pdf, weight, "".join(sorted({" ", *characters})))


def _font(pdf: Any, weight: int, characters: str) -> bytes:
    file, codes = SANS_BY_WEIGHT[weight], [ord(each) for each in characters]
    font, widths = cut_down(file, characters), advances(file)
    # The name of a subset begins with six capitals of its own.
    digest = hashlib.sha256(f"{weight}{characters}".encode()).digest()
    prefix = "".join(chr(ord("A") + each % 26) for each in digest[:6])
    name = f"/{prefix}+{SANS.replace(' ', '-')}-{file.stem.partition('-')[2]}"
    glyphs, names = bytearray(2 * codes[-1] + 2), font.getBestCmap()
    for code in codes:
        glyphs[2 * code : 2 * code + 2] = font.getGlyphID(names[code]).to_bytes(2)
    descendant = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": "<</Registry (Adobe)/Ordering (Identity)/Supplement 0>>",
        "CIDToGIDMap": added(pdf, pydyf.Stream([bytes(glyphs)], compress=True)),
        "W": pydyf.Array(f"{ord(each)} [{1000 * widths[each]:g}]" for each in characters),
        "FontDescriptor": _descriptor(pdf, font, name),
    }
    whole = {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": pydyf.Array([added(pdf, pydyf.Dictionary(descendant))]),
        "ToUnicode": added(pdf, pydyf.Stream([_to_unicode(codes)], compress=True)),
    }
    return added(pdf, pydyf.Dictionary(whole))


def _descriptor(pdf: Any, font: Any, name: str) -> bytes:
    head, lines, program = font["head"], font["hhea"], io.BytesIO()
    font.save(program)
    scale, extra = 1000 / head.unitsPerEm, {"Length1": len(program.getvalue())}
    box = head.xMin, head.yMin, head.xMax, head.yMax
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": _SYMBOLIC,
        "FontBBox": pydyf.Array(scale * each for each in box),
        "ItalicAngle": 0,
        "Ascent": scale * lines.ascent,
        "Descent": scale * lines.descent,
        "CapHeight": scale * font["OS/2"].sCapHeight,
        "StemV": 80,
        "FontFile2": added(pdf, pydyf.Stream([program.getvalue()], extra, compress=True)),
    }
    return added(pdf, pydyf.Dictionary(descriptor))


def _to_unicode(codes: list[int]) -> str:
    """What a search, a copy and a screen reader go by. A block holds at most 100 entries."""
    entries = [f"<{code:04x}> <{code:04x}>" for code in codes]
    blocks = (entries[start : start + 100] for start in range(0, len(entries), 100))
    lines = ("\n".join([f"{len(each)} beginbfchar", *each, "endbfchar"]) for each in blocks)
    return _TO_UNICODE.format("\n".join(lines))
