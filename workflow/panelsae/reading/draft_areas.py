"""Draft the table of areas from a survey file's codes and labels."""

import pandas as pd

from panelsae.errors import InputError
from panelsae.reading.codes import spelled_codes
from panelsae.reading.names import name_key
from panelsae.reading.raw import RawTable, as_text

# A wrong guess must not copy out the persons' own values, which few of them share.
_LEAST_RECORDS_AN_AREA = 5


def name_columns(column: str) -> list[str]:
    """Where a file may spell out the names that go with a column of codes."""
    stem = name_key(column).removeprefix("kode_").removeprefix("cod_").removesuffix("_code")
    return [f"{stem}_name", *(f"{word}_{stem}" for word in ("nama", "nombre", "nome", "nom"))]


def draft_areas(raw: RawTable, area: list[str], province: str | None) -> pd.DataFrame | None:
    """`area` is one column, or a province's and a district's within it."""
    try:
        codes = [spelled_codes(raw.present(each), raw.place(each)) for each in area]
        provinces = spelled_codes(raw.present(province), raw.place(province)) if province else "1"
    except InputError:
        return None
    if len(codes) == 2:
        numbers = [pd.to_numeric(each, errors="coerce").astype(float) for each in codes]
        codes = [as_text(numbers[0] * 100 + numbers[1])]
    table = pd.DataFrame({"area": codes[0], "province": provinces}).dropna()
    if table.empty or table["area"].nunique() * _LEAST_RECORDS_AN_AREA > len(table):
        return None
    # A district's number within its province has no label of its own.
    names = _names(raw, area[-1], labelled=len(area) == 1)
    table.insert(1, "name", names.reindex(table.index).fillna("Area " + table["area"]))
    names = _names(raw, province, labelled=True) if province else pd.Series(dtype="str")
    table["province_name"] = names.reindex(table.index).fillna("Province " + table["province"])
    table["province_name"] = table.groupby("province")["province_name"].transform(_commonest)
    usual = table.value_counts().index.to_frame(index=False).drop_duplicates("area")
    return usual.sort_values("area", key=lambda each: each.str.rjust(30, "0"), ignore_index=True)


def _names(raw: RawTable, column: str, *, labelled: bool) -> pd.Series:
    if spelled := next(filter(None, map(raw.find, name_columns(column))), None):
        return as_text(raw.names(spelled))
    labels = raw.labels.get(column, {}) if labelled else {}
    return raw.column(column).astype(object).map(labels.get).astype("str")


def _commonest(texts: pd.Series) -> str:
    return str(texts.mode().iloc[0])
