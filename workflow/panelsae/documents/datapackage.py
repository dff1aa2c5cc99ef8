"""A Frictionless Data Package that describes the release's CSV files, which lie beside it."""

import json
from collections.abc import Mapping
from pathlib import Path

from panelsae.artifacts.published import ALL_TABLES, FLAGS, PublishedTable
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.workbook import describe_column, describe_table
from panelsae.files import sha256_of


def write_datapackage(contents: ReleaseContents, tables: Mapping[str, Path], file: Path) -> None:
    """`tables` are the CSV files by table name."""
    edition = contents.edition
    package = {
        "name": f"small-area-estimates-{edition.quality.period.lower()}",
        "title": f"{edition.title}, {edition.period}",
        "description": " ".join(edition.notices),
        "contributors": [{"title": edition.office, "role": "publisher"}] if edition.office else [],
        "sources": [{"title": edition.source}] if edition.source else [],
        "fingerprint": edition.fingerprint,
        "indicators": [
            {"name": key, "title": each.title, "description": each.definition, "unit": each.unit}
            for key, each in contents.amounts.items()
        ],
        "resources": [
            _resource(contents, each, tables[each.name])
            for each in ALL_TABLES
            if each.name in tables
        ],
    }
    given = {key: value for key, value in package.items() if value}
    file.write_text(json.dumps(given, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def _resource(contents: ReleaseContents, table: PublishedTable, file: Path) -> dict[str, object]:
    words = contents.edition.words
    allowed = {"flag": list(FLAGS), "indicator": list(contents.wordings)}
    fields = [
        {"name": name, "type": table.type_of(name), "description": describe_column(name, words)}
        | ({"constraints": {"enum": allowed[name]}} if name in allowed else {})
        for name in table.columns
    ]
    return {
        "name": table.name,
        "path": table.file_name,
        "profile": "tabular-data-resource",
        "description": describe_table(table, words),
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "bytes": file.stat().st_size,
        "hash": f"sha256:{sha256_of(file)}",
        # Stated in full, or a reader guesses it from the names, which may hold any character.
        "dialect": {"delimiter": ",", "quoteChar": '"', "doubleQuote": True, "header": True},
        "schema": {"fields": fields, "primaryKey": list(table.keys), "missingValues": [""]},
    }
