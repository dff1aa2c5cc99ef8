"""The quality report: gates, diagnostics, revisions and input, for whoever signs a release off."""

from panelsae.documents import gate_section
from panelsae.documents.charts.diagnostics import Plotter
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.diagnostic_sections import DiagnosticSections
from panelsae.documents.indicator_figures import Figures, figures_of, province_names
from panelsae.documents.input_sections import input_sections
from panelsae.documents.model_sections import group_sections, model_sections
from panelsae.documents.revision_section import revision_section
from panelsae.documents.seasonal_notes import seasonal_method
from panelsae.documents.sections import Section, p_value
from panelsae.documents.surprises import surprise_section
from panelsae.documents.typesetting import typeset


def render_quality_report(contents: ReleaseContents) -> bytes:
    edition = contents.edition
    report, words = edition.quality, edition.words
    titles = {key: amounts.title for key, amounts in contents.amounts.items()}
    chapters = [(title, _indicator_sections(contents, key)) for key, title in titles.items()]
    if sections := list(input_sections(report, titles, words)):
        chapters.append((words("report.input"), sections))
    content = {
        "place": "",
        "cover_picture": None,
        "verdict": gate_section.verdict(report.gates, words),
        "key_figures": gate_section.gate_counts(report.gates, words),
        "reasons": gate_section.gate_reasons(report.gates, titles, words),
        "gates": gate_section.gate_table(report.gates, titles, words),
        "warnings": gate_section.warnings(report.warnings, titles, words),
        "chapters": chapters,
    }
    return typeset("quality.html", edition, content)


def _indicator_sections(contents: ReleaseContents, key: str) -> list[Section]:
    edition, figures = contents.edition, figures_of(contents, key)
    provinces = {str(code): name for code, name in province_names(contents).items()}
    return [
        *model_sections(figures.quality.fit, provinces, edition.words),
        *group_sections(figures.quality.groups, edition.words),
        *DiagnosticSections(figures, Plotter(edition.words, edition.release.colours)),
        # A remainder has no model for its sample to contradict.
        *([] if figures.quality.of else [surprise_section(figures)]),
        *_seasonal_section(figures),
        revision_section(figures, contents.rows("revisions", key), edition.quality.previous),
    ]


def _seasonal_section(figures: Figures) -> list[Section]:
    words, record = figures.words, figures.quality.seasonal
    if record is None:
        return []
    text = [*seasonal_method(figures), words("seasonal.test", value=p_value(words, record.p_value))]
    if record.mean_revision is not None:
        text.append(words("seasonal.revision", mean=figures.amounts.distance(record.mean_revision)))
    return [Section(words("seasonal.heading"), " ".join(text))]
