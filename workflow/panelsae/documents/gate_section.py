"""The quality report's first page: the verdict, every gate, and the warnings."""

from collections import Counter
from collections.abc import Mapping

from panelsae.artifacts.quality import Gate, Notice
from panelsae.documents.language import MINUS, MISSING, Words
from panelsae.documents.news import KeyFigure
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.documents.remarks import translated

_MOST_PLACES = 8
_MOST_WARNINGS = 40


def verdict(gates: list[Gate], words: Words) -> str:
    counts = Counter(gate.status for gate in gates)
    for status in ("fail", "warn", "pass"):
        if counts[status]:
            return words(f"verdict.{status}", count=counts[status])
    return words("verdict.none")


def gate_counts(gates: list[Gate], words: Words) -> list[KeyFigure]:
    counts = Counter(gate.status for gate in gates)
    return [
        KeyFigure(
            words(f"tally.{status}"),
            words.number(counts[status]),
            "",
            status * bool(counts[status]),
        )
        for status in ("pass", "warn", "fail")
    ]


def gate_table(gates: list[Gate], titles: Mapping[str, str], words: Words) -> Table:
    columns = [
        PrintedColumn(words("head.gate"), kind="name"),
        PrintedColumn(words("head.period"), kind="label"),
        *(PrintedColumn(words(f"head.{head}")) for head in ("value", "warns", "fails")),
        PrintedColumn(words("head.result"), kind="label"),
    ]
    rows = []
    for indicator in dict.fromkeys(gate.indicator for gate in gates):
        name = titles[indicator] if indicator else words("report.input")
        rows.append(Row([name, *[""] * 5], "group"))
        rows.extend(_gate_row(gate, words) for gate in gates if gate.indicator == indicator)
    notes = [f"* {words('report.by_chance')}"] if any(g.within_chance for g in gates) else []
    return Table(words("report_table.gates"), columns, rows, notes=notes)


def _gate_row(gate: Gate, words: Words) -> Row:
    sign = "<" if gate.trips == "below" else ">"
    limits = [
        MISSING if at is None else f"{sign} {_written(at, words)}" for at in (gate.warn, gate.fail)
    ]
    cells = [
        words(f"gate.{gate.code}") if f"gate.{gate.code}" in words else gate.code,
        words.period(gate.period, "short") if gate.period else words("head.all"),
        _written(gate.value, words),
        *limits,
        words(f"status.{gate.status}") + "*" * gate.within_chance,
    ]
    return Row(cells, styles={5: gate.status})


def _written(value: float, words: Words) -> str:
    if 0 < abs(value) < 1e-4:
        return f"{value:.0e}".replace("e-0", "e-").replace("-", MINUS)
    return words.exact(float(f"{value:.3g}"))


def gate_reasons(gates: list[Gate], titles: Mapping[str, str], words: Words) -> list[str]:
    """Of those that did not pass, the failures first."""
    reasons: list[str] = []
    for gate in sorted((g for g in gates if g.status != "pass"), key=lambda g: g.status):
        limit = gate.fail if gate.status == "fail" else gate.warn
        reason = translated(words, gate.reason)
        if f"gate.{gate.code}" in words and limit is not None:
            what, value = words(f"gate.{gate.code}"), _written(gate.value, words)
            reason = words(
                f"report.{gate.trips}", what=what, value=value, limit=_written(limit, words)
            )
        reasons.append(
            words.rich(f"report.{gate.status}", reason=_about(gate, titles, words, reason))
        )
    return reasons


def warnings(notices: list[Notice], titles: Mapping[str, str], words: Words) -> list[str]:
    texts = [_about(notice, titles, words, _warning(notice, words)) for notice in notices]
    if len(texts) > _MOST_WARNINGS:
        more = words("report.more_warnings", count=len(texts) - _MOST_WARNINGS)
        return [*texts[:_MOST_WARNINGS], more]
    return texts


def _warning(notice: Notice, words: Words) -> str:
    """English is the record's own language; the others word a warning from its code."""
    key = f"warning.{notice.code}"
    places = ", ".join(notice.places[:_MOST_PLACES] + ["…"] * (len(notice.places) > _MOST_PLACES))
    if notice.code == "note" or words.is_english:
        where = notice.stage == "fit" and notice.places
        return _own_sentence(notice, words) + (f" ({places})" if where else "")
    numbers = {
        name: words.exact(round(value, 2 if abs(value) < 1000 else 0))
        for name, value in notice.numbers.items()
    }
    try:
        return words(key, **numbers, places=places, variable=notice.variable)
    except KeyError:  # this warning has no phrase, or lacks a number that it wants
        return words("report.english", text=notice.reason)


def _own_sentence(notice: Notice, words: Words) -> str:
    return translated(words, notice.reason) if notice.code == "note" else notice.reason


def _about(item: Gate | Notice, titles: Mapping[str, str], words: Words, text: str) -> str:
    about = [titles[item.indicator]] if item.indicator and len(titles) > 1 else []
    if item.period and item.period not in text:
        about.append(words.period(item.period, "short"))
    return f"{', '.join(about)}: {text}" if about else text
