"""Pages of made-up publications, and the data that a page carries."""

import base64
import json
import re
import zlib
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.artifacts.groups import GroupRecord
from panelsae.artifacts.published import BY_GROUP, GROUP_GAPS_CSV
from panelsae.crossing import Crossing
from panelsae.documents.web.page import render_web_page

SEXES = Crossing.of({"sex": ["men", "women"]})
_SCALED = {"estimate", "se", "lower", "upper", "direct", "change", "count", "n"}


def data_in(page):
    """Each block of the page's data, unpacked, by its name."""
    blocks = re.findall(r'<script type="text/plain" id="data-([\w-]+)">([^<]*)</script>', page)
    texts = {name: zlib.decompress(base64.b64decode(text)) for name, text in blocks}
    return {name: json.loads(text, object_hook=decoded) for name, text in texts.items()}


def decoded(columns):
    """With each column of coded numbers as a list of figures."""
    found, whole = dict(columns), {}
    for name, column in columns.items():
        if isinstance(column, dict) and "units" in column:
            units = pd.Series(column["units"], dtype=float)
            whole[name] = units.cumsum() if column.get("running") else units
            if near := column.get("near"):
                step = 10 ** (columns[near]["decimals"] - column["decimals"])
                whole[name] = whole[name] + whole[near].fillna(0) // step
            found[name] = (whole[name] / 10 ** column["decimals"]).tolist()
    return found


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


def with_groups(contents, crossing=SEXES):
    """The first indicator gets groups, whose figures are its own with noise, and higher in turn."""
    key, rng, tables = next(iter(contents.wordings)), np.random.default_rng(2), {}
    report = contents.edition.quality
    for name in contents.tables.keys() & BY_GROUP.keys():
        own, parts = contents.rows(name, key), []
        if name in ("provinces", "totals"):
            own = own.assign(flag="reliable")
        for position, margin in enumerate(crossing.margins):
            rows = own.assign(breakdown=margin.breakdown, group=margin.group)
            factor = rng.normal(1 + position / 10, 0.03, len(rows))
            for column in _SCALED & set(rows):
                rows[column] = rows[column].astype(float) * factor
            parts.append(rows.round({"count": 0, "n": 0}))
        tables[BY_GROUP[name].name] = BY_GROUP[name].typed(pd.concat(parts))
    gap = [key, "sex", "women", "men", "total", "", report.period, 0.8, 0.1, 0.6, 1.0]
    tables["group_gaps"] = GROUP_GAPS_CSV.typed(pd.DataFrame([gap], columns=GROUP_GAPS_CSV.columns))
    record = GroupRecord(crossing=crossing, model=None, ungrouped={}, denominators="weights")
    quality = report.indicators[key].model_copy(update={"groups": record})
    report = report.model_copy(update={"indicators": {**report.indicators, key: quality}})
    edition = replace(contents.edition, quality=report)
    return replace(contents, edition=edition, tables={**contents.tables, **tables})
