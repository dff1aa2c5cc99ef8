"""The quality report: gates, diagnostics, revisions and input, for whoever signs a release off."""

from panelsae.release import gate_section
from panelsae.release.charts.diagnostics import Plotter
from panelsae.release.diagnostic_sections import DiagnosticSections
from panelsae.release.figures import figures_of, province_names
from panelsae.release.input_sections import input_sections
from panelsae.release.model_sections import model_sections
from panelsae.release.publication import Publication
from panelsae.release.revision_section import revision_section
from panelsae.release.sections import Section
from panelsae.release.typesetting import typeset


def render_quality_report(publication: Publication) -> bytes:
    edition = publication.edition
    report, words = edition.quality, edition.words
    titles = {key: amounts.title for key, amounts in publication.amounts.items()}
    chapters = [(title, _indicator_sections(publication, key)) for key, title in titles.items()]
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


def _indicator_sections(publication: Publication, key: str) -> list[Section]:
    edition, figures = publication.edition, figures_of(publication, key)
    provinces = {str(code): name for code, name in province_names(publication).items()}
    return [
        *model_sections(figures.quality.fit, provinces, edition.words),
        *DiagnosticSections(figures, Plotter(edition.words, edition.release.colours)),
        revision_section(figures, publication.rows("revisions", key), edition.quality.previous),
    ]
