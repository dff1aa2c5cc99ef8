"""The real surveys as cleaned records, made here without the readers."""

from functools import cache

import pandas as pd

from tests.shared_data import shared


def keys(values):
    return pd.util.hash_pandas_object(values, index=False).to_numpy().view("int64")


@cache
def eph_records(period):
    file = shared(f"data/eph/microdata/eph_{period}.csv.gz")
    raw = pd.read_csv(file, sep=";", usecols=["CODUSU", "AGLOMERADO", "PONDERA", "ESTADO"])
    return pd.DataFrame(
        {
            "area": raw["AGLOMERADO"].astype(str),
            "weight": raw["PONDERA"].astype(float),
            "household": keys(raw[["AGLOMERADO", "CODUSU"]]),
            "unemployed": (raw["ESTADO"] == 2).astype(float),
            "labour_force": raw["ESTADO"].isin([1, 2]).astype(float),
        }
    )


def eph_areas():
    return pd.read_csv(shared("data/eph/areas.csv"), dtype={"area": str, "province": str})


@cache
def ene_records():
    raw = pd.read_csv(shared("data/ene/ene_2020Q1.csv.gz"))
    return pd.DataFrame(
        {
            "area": raw["region"].astype(str),
            "weight": raw["fact_cal"],
            "stratum": raw["estrato_unico"],
            "psu": raw["conglomerado"],
            "unemployed": raw["cae_especifico"].isin([8, 9]).astype(float),
            "labour_force": raw["cae_especifico"].between(1, 9).astype(float),
        }
    )
