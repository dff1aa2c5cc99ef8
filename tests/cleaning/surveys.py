"""A small simulated survey, and the way from its files to cleaned records."""

import numpy as np
import pandas as pd

from panelsae.artifacts.cleaning import RECORDS
from panelsae.cleaning.concordance import Geography
from panelsae.cleaning.period import clean_period
from panelsae.config.microdata import Layout, RawFile
from tests.reading.writers import write

KNOWN = ["0101", "0110", "0201"]
VARIABLES = {
    "area": "kab",
    "weight": "w",
    "stratum": "strata",
    "psu": "psu",
    "household": "hh",
    "person": "art",
    "unemployed": "status == 2",
    "labour_force": "status in [1, 2]",
}


def persons(seed=0):
    """Three areas, each of two PSUs of two households of two persons."""
    random, row = np.random.default_rng(seed), np.arange(24)
    return pd.DataFrame(
        {
            "kab": np.repeat([101, 110, 201], 8),
            "strata": row // 8 + 1,
            "psu": row // 4 % 2 + 1,
            "hh": row // 2 % 2 + 1,
            "art": row % 2 + 1,
            "w": random.uniform(50, 2000, 24).round(2),
            "status": np.where(row == 5, np.nan, random.integers(1, 4, 24)),
        }
    )


def clean(file, table=None, variables=(), geography=None, period="2021Q1", needs=None, **layout):
    if table is not None:
        write(table, file)
    given = {name: text for name, text in (VARIABLES | dict(variables)).items() if text}
    layout = Layout(files=str(file), variables=given, **layout)
    source = RawFile(file=str(file), layout=layout, named=period)
    records, report = clean_period(period, [source], geography or Geography(KNOWN), needs=needs)
    return RECORDS.check(records), report
