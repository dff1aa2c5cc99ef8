"""A short mark of a release's figures, printed in the bulletin and recomputed by `verify`."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from panelsae.files import sha256_of

FINGERPRINTED = ("changes.csv", "estimates.csv", "provinces.csv")


def fingerprint(files: Iterable[Path]) -> str:
    """Sixteen hex digits in four groups, whatever the files' order or folder.

    They are the start of `sha256sum changes.csv estimates.csv provinces.csv | sha256sum`.
    """
    return fingerprint_of({file.name: sha256_of(file) for file in files})


def fingerprint_of(hashes: Mapping[str, str]) -> str:
    listing = "".join(f"{sha}  {name}\n" for name, sha in sorted(hashes.items()))
    digits = hashlib.sha256(listing.encode()).hexdigest()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
