"""Several files as one, with the same bytes whenever it is made."""

import zipfile
from collections.abc import Iterable
from pathlib import Path


def write_archive(files: Iterable[Path], archive: Path) -> None:
    """Stored as they are, under their names and with no date: a PDF is compressed already."""
    with zipfile.ZipFile(archive, "w") as packed:
        for file in sorted(files):
            entry = zipfile.ZipInfo(file.name)
            entry.external_attr = 0o644 << 16
            packed.writestr(entry, file.read_bytes())
