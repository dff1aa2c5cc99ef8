"""The difference between two releases, for a reader."""

import json
from collections.abc import Callable, Iterator

from panelsae.audit.difference import Change, Difference
from panelsae.audit.table_difference import TableDifference
from panelsae.errors import listing

_LARGEST = 5
_MOST_SIBLINGS = 5


def difference_text(difference: Difference) -> str:
    if difference.identical:
        return "The two releases have the same inputs, settings, code and files."
    figures = [line for table in difference.figures for line in _table_lines(table)]
    return "\n".join(
        [
            *_section("Inputs", difference.inputs, _name),
            *_section("Settings", _gathered(difference.settings), _values),
            *_section("Software", difference.software, _values),
            *_section("Code, by rule", difference.code, _name),
            f"Artifacts: {len(difference.artifacts) or 'none'} differ",
            *_section("Files", difference.files, _name),
            "Figures" if figures else "Figures: the same",
            *figures,
        ]
    )


def _section(title: str, changes: list[Change], word: Callable[[Change], str]) -> list[str]:
    if not changes:
        return [f"{title}: the same"]
    return [title, *(f"  {change.state:<8} {word(change)}" for change in changes)]


def _gathered(settings: list[Change]) -> list[Change]:
    """Changed values first. A new section comes with all its defaults, so it gets one line."""
    sections: dict[tuple[str, str], list[Change]] = {}
    for change in sorted(settings, key=lambda each: each.state != "changed"):
        sections.setdefault((change.state, change.name.rpartition(".")[0]), []).append(change)
    found = []
    for (state, section), own in sections.items():
        if state == "changed" or not section or len(own) <= _MOST_SIBLINGS:
            found += own
            continue
        values = {e.name.rpartition(".")[2]: e.after if state == "added" else e.before for e in own}
        given = {key: value for key, value in values.items() if value not in (None, [], {})}
        found.append(own[0].model_copy(update={"name": section, "before": given, "after": given}))
    return found


def _name(change: Change) -> str:
    return change.name


def _values(change: Change) -> str:
    before, after = (json.dumps(v, ensure_ascii=False) for v in (change.before, change.after))
    shown = {"added": after, "removed": before, "changed": f"{before} -> {after}"}
    return f"{change.name}: {shown[change.state]}"


def _table_lines(table: TableDifference) -> Iterator[str]:
    rows = {cell.row for cell in table.cells}
    columns = dict.fromkeys(sorted(cell.column for cell in table.cells))
    where = f", in {listing(columns, 20)}" if columns else ""
    yield f"  {table.file}: {len(rows)} of {table.rows_compared} shared rows differ{where}"
    for what, names in (
        ("rows added", table.rows_added),
        ("rows removed", table.rows_removed),
        ("columns added", table.columns_added),
        ("columns removed", table.columns_removed),
    ):
        if names:
            yield f"    {len(names)} {what}: {listing(names, 3)}"
    # Counts have the largest gaps, but the reader has come for the estimates.
    headline = [cell for cell in table.cells if cell.column in ("estimate", "change", "revision")]
    for cell in (headline or table.cells)[:_LARGEST]:
        gap = "" if cell.gap is None else f" ({cell.gap:+g})"
        yield f"    {cell.row}, {cell.column}: {cell.before or '-'} -> {cell.after or '-'}{gap}"
