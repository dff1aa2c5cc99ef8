"""Pages of made-up publications, and the data that a page carries."""

import base64
import json
import re
import zlib

from panelsae.documents.web.page import render_web_page


def data_in(page):
    """Each block of the page's data, unpacked, by its name."""
    blocks = re.findall(r'<script type="text/plain" id="data-([\w-]+)">([^<]*)</script>', page)
    return {name: json.loads(zlib.decompress(base64.b64decode(text))) for name, text in blocks}


def traced(contents):
    """As trace.json would have it: parts that add up to each figure that is published."""
    found = {}
    for key in contents.wordings:
        rows = contents.rows("estimates", key)
        found[key] = rows[["area", "period"]].assign(
            kept_records=2 * rows["n"],
            dropped_records=3,
            regression=0.9 * rows["model"],
            area_effect=0.13 * rows["model"],
            time_effect=-0.03 * rows["model"],
            benchmarking=rows["estimate"] - rows["model"],
        )
    return found


def write_page(contents, file):
    file.write_text(render_web_page(contents, traced(contents)), encoding="utf-8")
    return file
