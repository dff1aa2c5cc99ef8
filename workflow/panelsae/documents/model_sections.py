"""The quality report on the model: its parameters, its coefficients, and how they were chosen."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelsae.artifacts.estimation import FitRecord, GroupFit, SelectionRecord
from panelsae.artifacts.groups import GroupRecord
from panelsae.documents.language import MISSING, Words
from panelsae.documents.method_note import model_sentences
from panelsae.documents.printed_tables import PrintedColumn, Row, Table
from panelsae.documents.remarks import translated
from panelsae.documents.sections import Section, p_value, phrase_or_name, simple_table


def model_sections(fit: FitRecord, provinces: Mapping[str, str], words: Words) -> Iterator[Section]:
    notes = dict.fromkeys([*fit.notes, *(note for group in fit.fits for note in group.notes)])
    if len(fit.fits) == 1:
        tables = [_parameters(fit, fit.fits[0], words), _coefficients(fit.fits[0], words)]
    else:
        tables = [_groups(fit, provinces, words), _coefficient_ranges(fit, words)]
    yield Section(
        words("report_section.model"),
        " ".join(model_sentences(fit, words)),
        [translated(words, note) for note in notes],
        [table for table in tables if table.rows],
    )
    if fit.selection:
        yield _selection(fit.selection, words)


def group_sections(groups: GroupRecord | None, words: Words) -> Iterator[Section]:
    if groups and groups.model:
        rows = [Row([name, words.exact(value)]) for name, value in groups.model.parameters.items()]
        columns = [
            PrintedColumn(words("head.key"), kind="name"),
            PrintedColumn(words("head.value")),
        ]
        table = Table(words("groups.variances"), columns, rows, notes=[words("report.scale_note")])
        yield Section(words("groups.method_heading"), words("groups.method"), tables=[table])


def _parameter(group: GroupFit, name: str, words: Words) -> str:
    mark = "* " if name in group.optimiser.at_bound else ""
    return mark + words.significant(group.parameters.get(name))


def _fit_notes(fit: FitRecord, words: Words) -> list[str]:
    bounded = any(name in each.optimiser.at_bound for each in fit.fits for name in each.parameters)
    return [words("report.scale_note"), *[f"* {words('report.at_bound')}"] * bounded]


def _parameters(fit: FitRecord, group: GroupFit, words: Words) -> Table:
    rows = [
        Row([phrase_or_name(words, "parameter", name), name, _parameter(group, name, words)])
        for name in group.parameters
    ]
    columns = [
        PrintedColumn(words("head.parameter"), kind="name"),
        PrintedColumn(words("head.key"), kind="label"),
        PrintedColumn(words("head.value")),
    ]
    about = words(
        "report.optimiser",
        model=fit.model,
        observations=group.observations,
        loglik=words.number(group.loglik, 1),
        iterations=group.optimiser.iterations,
        starts=group.optimiser.starts,
    )
    return Table(words("report_table.parameters"), columns, rows, about, _fit_notes(fit, words))


def _is_period_effect(term: str) -> bool:
    return term.startswith(("period[", "C(period"))


def _coefficients(group: GroupFit, words: Words) -> Table:
    shown = [each for each in group.coefficients if not _is_period_effect(each.term)]
    rows = [
        [
            phrase_or_name(words, "term", each.term),
            words.significant(each.estimate),
            words.significant(each.se),
            words.number(each.estimate / each.se if each.se else None, 1),
        ]
        for each in shown
    ]
    hidden = len(group.coefficients) - len(shown)
    notes = [words("report.period_effects", count=hidden)] if hidden else []
    return simple_table(words, "coefficients", "term estimate se z", rows, *notes)


def _groups(fit: FitRecord, provinces: Mapping[str, str], words: Words) -> Table:
    names = list(dict.fromkeys(name for group in fit.fits for name in group.parameters))
    rows = []
    for group in fit.fits:
        place = provinces.get(group.province, group.province) if group.province else ""
        label = f"{place} {words.period(group.period, 'short') if group.period else ''}".strip()
        values = [_parameter(group, name, words) for name in names]
        rows.append(Row([label, words.number(group.observations), *values]))
    heads = [words("head.observations"), *names]
    columns = [PrintedColumn(words("head.fit"), kind="name"), *map(PrintedColumn, heads)]
    return Table(words("report_table.parameters"), columns, rows, fit.model, _fit_notes(fit, words))


def _coefficient_ranges(fit: FitRecord, words: Words) -> Table:
    estimates = pd.DataFrame(
        [{each.term: each.estimate for each in group.coefficients} for group in fit.fits]
    )
    rows = [
        [
            phrase_or_name(words, "term", str(term)),
            *map(words.significant, values.quantile([0, 0.5, 1])),
        ]
        for term, values in estimates.items()
        if not _is_period_effect(str(term))
    ]
    return simple_table(words, "coefficient_ranges", "term minimum median maximum", rows)


def _selection(record: SelectionRecord, words: Words) -> Section:
    def names(covariates: list[str]) -> str:
        return words.list(covariates) if covariates else words("selection.none")

    sentences = [
        words(
            "selection.text",
            count=len(record.candidates),
            criterion=words(f"selection.criterion.{record.criterion}"),
            start=words.number(record.starting_criterion, 1),
            chosen=names(record.chosen),
        )
    ]
    if record.forced:
        sentences.append(words("selection.forced", names=names(record.forced)))
    if record.pinned:
        sentences.append(words("selection.pinned", names=names(record.used)))
    if record.approximate:
        sentences.append(words("selection.approximate"))
    columns = [
        PrintedColumn(words("head.covariate"), kind="name"),
        *(PrintedColumn(words(f"head.{head}")) for head in ("value", "p_value", "criterion")),
        PrintedColumn(words("head.result"), kind="label"),
    ]
    rows, stage = [], None
    for step in record.steps:
        if step.stage != stage:
            stage = step.stage
            rows.append(Row([words(f"selection.stage.{stage}"), *[""] * 4], "group"))
        value = MISSING if step.value is None else words.number(step.value, 2)
        result = words("selection.dropped" if step.dropped else "selection.kept")
        cells = [
            step.covariate,
            value,
            p_value(words, step.p_value),
            words.number(step.criterion, 1),
        ]
        rows.append(Row([*cells, result], styles={4: "quiet" if step.dropped else "lead"}))
    tables = [Table(words("report_table.selection"), columns, rows)] if rows else []
    return Section(words("report_section.selection"), " ".join(sentences), tables=tables)
