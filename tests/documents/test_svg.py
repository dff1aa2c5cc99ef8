from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from panelsae.documents.charts.canvas import POINT, Canvas
from panelsae.documents.charts.svg import to_svg
from panelsae.documents.fonts import SANS_BY_WEIGHT


def drawn(canvas, tag):
    return ElementTree.fromstring(to_svg(canvas.picture())).findall(f"{{*}}{tag}")


def test_lines_keep_their_gaps_layers_and_clips_when_they_share_a_path():
    canvas, line = Canvas(20, 10), np.array([(1.0, 2), (3, 4)])
    canvas.add(line, colour="#ff0000", layer=3)
    canvas.add(np.vstack([line, (np.nan, 0), line + 1]), colour="#ff0000")
    canvas.add(line + 2, colour="#ff0000")
    canvas.add(line, colour="#ff0000", clip=(1, 2, 5, 3))
    assert [(path.get("d"), path.get("clip-path")) for path in drawn(canvas, "path")] == [
        ("M100 800L300 600M200 700L400 500M300 600L500 400", None),
        ("M100 800L300 600", "url(#c0)"),
        ("M100 800L300 600", None),
    ]
    ((box,),) = drawn(canvas, "clipPath")
    assert box.attrib == {"x": "100", "y": "500", "width": "500", "height": "300"}


def test_a_separate_accent_joins_its_letter():
    canvas = Canvas(60, 10)
    canvas.text(5, 5, "Co\N{COMBINING ACUTE ACCENT}rdoba")
    assert drawn(canvas, "text")[0].text == "C\N{LATIN SMALL LETTER O WITH ACUTE}rdoba"


@pytest.mark.parametrize("weight", SANS_BY_WEIGHT)
def test_a_label_ends_where_it_is_aligned_and_one_in_another_font_is_left_to_the_renderer(weight):
    canvas = Canvas(60, 10)
    for text in ("1008 <m>", "Երևան"):
        canvas.text(50, 5, text, 8, weight=weight, align="right")
    ours, other = drawn(canvas, "text")
    font = FontProperties(fname=SANS_BY_WEIGHT[weight], size=8)
    width, _, _ = TextToPath().get_text_width_height_descent(ours.text, font, ismath=False)
    assert ours.text == "1008 <m>"
    assert float(ours.get("x")) / 100 + width * POINT == pytest.approx(50, abs=0.25)
    assert (other.get("x"), other.get("text-anchor")) == ("5000", "end")
