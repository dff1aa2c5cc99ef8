"""The quality report on the person records: what was left out, and how the sample rotates."""

from collections.abc import Iterator, Mapping
from statistics import mean

from panelsae.artifacts.quality import CleaningSummary, QualityReport, RotationSummary
from panelsae.documents.language import Words
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.documents.sections import Section, phrase_or_name, simple_table


def input_sections(
    report: QualityReport, titles: Mapping[str, str], words: Words
) -> Iterator[Section]:
    if report.cleaning:
        left_out = [
            [f"{titles[key]}: {phrase_or_name(words, 'reason', reason)}", words.number(persons)]
            for key, each in report.indicators.items()
            for reason, persons in each.left_out.items()
            if persons
        ]
        tables = [
            _cleaning(report.cleaning, words),
            simple_table(words, "left_out", "reason persons", left_out),
        ]
        read, kept = (
            sum(getattr(each, name) for each in report.cleaning) for name in ("read", "kept")
        )
        text = words("report.cleaning", read=read, kept=kept, dropped=read - kept)
        yield Section(words("report_section.cleaning"), text, tables=[t for t in tables if t.rows])
    if report.rotation:
        yield _rotation(report.rotation, words)


def _cleaning(periods: list[CleaningSummary], words: Words) -> Table:
    reasons = sorted(
        {reason for each in periods for reason, count in each.dropped.items() if count}
    )
    columns = [
        PrintedColumn(words("head.period"), kind="label"),
        PrintedColumn(words("head.read")),
        *(
            PrintedColumn(words("head.dropped"), phrase_or_name(words, "reason", each))
            for each in reasons
        ),
        PrintedColumn(words("head.kept")),
    ]
    rows = []
    for each in periods:
        counts = [each.read, *(each.dropped.get(reason, 0) for reason in reasons), each.kept]
        rows.append(Row([words.period(each.period, "short"), *map(words.number, counts)]))
    return Table(words("report_table.cleaning"), columns, rows)


def _rotation(rotation: RotationSummary, words: Words) -> Section:
    rows = []
    for lag in sorted({each.lag for each in rotation.overlaps}):
        found = [each.found for each in rotation.overlaps if each.lag == lag]
        expected = mean(each.expected for each in rotation.overlaps if each.lag == lag)
        shares = (expected, mean(found), min(found), max(found))
        rows.append([words.number(lag), *(words.number(share, 1) for share in shares)])
    text = words(
        "report.no_rotation" if rotation.scheme == "none" else "report.rotation",
        scheme=rotation.scheme,
        source=phrase_or_name(words, "panel_source", rotation.source),
    )
    table = simple_table(words, "overlap", "lag expected found minimum maximum", rows)
    return Section(words("report_section.rotation"), text, tables=[table] if rows else [])
