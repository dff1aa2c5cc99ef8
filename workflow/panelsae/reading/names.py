"""Column names, which match whatever their letter case and spacing."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


def tidy_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).replace("\ufeff", "").split())
    # A spreadsheet that opens a dBase file appends each column's type: WEIGHT,N,4,0.
    return re.sub(r",[CNF],\d+(,\d+)?$", "", name)


@lru_cache(maxsize=2**16)
def name_key(name: str) -> str:
    return re.sub(r"[ _-]+", "_", tidy_name(name).casefold())


def matching_names(name: str, names: Iterable[str]) -> list[str]:
    """Those spelled exactly as `name`; failing that, those that differ in case or spacing."""
    alike = [other for other in names if name_key(other) == name_key(name)]
    return [other for other in alike if other == name] or alike


def find_name(name: str, names: Iterable[str]) -> str | None:
    """The one of `names` that `name` means, if there is just one."""
    found = matching_names(name, names)
    return found[0] if len(found) == 1 else None
