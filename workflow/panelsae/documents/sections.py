"""The parts of which the quality report is made."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from panelsae.documents.exhibit import Exhibit
from panelsae.documents.language import Words
from panelsae.documents.printed_tables import PrintedColumn, Row, Table


@dataclass(frozen=True)
class Section:
    """Printed in this order. `remarks` are a list of short points."""

    title: str
    text: str = ""
    remarks: Sequence[str] = ()
    tables: Sequence[Table] = ()
    exhibits: Sequence[Exhibit] = ()


def simple_table(
    words: Words, name: str, heads: str, rows: Iterable[Sequence[str]], *notes: str
) -> Table:
    """Text in the first column and numbers in the rest. `heads` are keys of phrases."""
    first, *others = (words(f"head.{head}") for head in heads.split())
    columns = [PrintedColumn(first, kind="name"), *map(PrintedColumn, others)]
    return Table(words(f"report_table.{name}"), columns, [Row(row) for row in rows], notes=notes)


def p_value(words: Words, value: float | None) -> str:
    if value is not None and value < 0.001:
        return f"< {words.number(0.001, 3)}"
    return words.number(value, 3)


def phrase_or_name(words: Words, group: str, name: str) -> str:
    """A name that has no phrase, such as a new model's parameter, stands as it is."""
    key = f"{group}.{name}"
    return words(key) if key in words else name
