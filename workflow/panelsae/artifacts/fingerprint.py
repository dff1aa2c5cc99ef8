"""A short mark of a release's figures, printed in the bulletin and recomputed by `verify`."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from panelsae.files import sha256_of

_ALWAYS = ("changes.csv", "estimates.csv", "provinces.csv")
# A setting can move these figures and leave the others as they are.
_ON_REQUEST = ("groups.csv", "province_groups.csv", "regions.csv", "seasonal.csv")


def fingerprint(files: Iterable[Path]) -> str:
    """Of a release's tables, whatever their order or folder."""
    return fingerprint_of({file.name: sha256_of(file) for file in files})


def fingerprint_of(hashes: Mapping[str, str]) -> str:
    """Sixteen hex digits in four groups: the start of `sha256sum FILES | sha256sum`.

    `hashes` are those of a release's files, by name.
    """
    names = sorted([*_ALWAYS, *(hashes.keys() & _ON_REQUEST)])
    listing = "".join(f"{hashes.get(name, '')}  {name}\n" for name in names)
    digits = hashlib.sha256(listing.encode()).hexdigest()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
