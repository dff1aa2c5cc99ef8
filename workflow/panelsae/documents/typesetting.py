"""Fill a template, the office's own where it has one, and make the PDF."""

import traceback
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from urllib.parse import quote

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from panelsae.config.release import ReleaseSettings
from panelsae.documents.charts.canvas import Picture
from panelsae.documents.charts.svg import to_svg
from panelsae.documents.edition import Edition
from panelsae.documents.pdf import html_to_pdf
from panelsae.errors import InputError, Problem, raise_problems, suggestion
from panelsae.runner.bundle import REPORTS

_TEMPLATES = REPORTS / "templates"
_STYLE = "panelsae/style.css"
_SPECIMEN = """
{% for style in styles %}<link rel="stylesheet" href="{{ style }}">{% endfor %}
{% if logo %}<img src="{{ logo }}">{% endif %}
{% for text in texts %}<p>{{ text }}</p>{% endfor %}
"""


def typeset(template: str, edition: Edition, content: Mapping[str, object]) -> bytes:
    office, files = _office_files(edition.release), _usable_files(edition.release)
    logo = _logo(edition.release)

    def url(picture: Picture) -> str:
        name = f"panelsae/chart-{len(files)}.svg"
        files[name] = to_svg(picture)
        return name

    environment = _environment(office)
    environment.filters["url"] = url
    environment.globals.update(
        edition=edition,
        words=edition.words,
        t=edition.words.rich,
        logo=logo and quote(logo),
        office_styles=_styles(office),
        next_figure=partial(next, count(1)),
        next_table=partial(next, count(1)),
    )
    try:
        html = environment.get_template(template).render(content)
    except Exception as error:
        if blamed := _blamed_on_office(error, office):
            raise blamed from None
        raise
    return html_to_pdf(html, files, _fonts(office), language=edition.words.language)


def typeset_specimen(release: ReleaseSettings, texts: Sequence[str], source: str) -> bytes:
    """A page of these texts from `source`, with the documents' styles, fonts and logo."""
    office, logo = _office_files(release), _logo(release)
    page = _environment(office).from_string(_SPECIMEN)
    html = page.render(styles=[_STYLE, *_styles(office)], logo=logo and quote(logo), texts=texts)
    return html_to_pdf(html, _usable_files(release), _fonts(office), source)


def _office_files(release: ReleaseSettings) -> dict[str, Path]:
    return {Path(file).name: Path(file) for file in release.templates}


def _usable_files(release: ReleaseSettings) -> dict[str, bytes]:
    files = _office_files(release) | {_STYLE: REPORTS / "style.css"}
    if logo := _logo(release):
        files[logo] = Path(str(release.logo))
    return {name: file.read_bytes() for name, file in files.items()}


def _logo(release: ReleaseSettings) -> str | None:
    return f"panelsae/{Path(release.logo).name}" if release.logo else None


def _styles(office: Mapping[str, Path]) -> list[str]:
    return [quote(name) for name in office if name.endswith(".css")]


def _fonts(office: Mapping[str, Path]) -> list[Path]:
    return [file for file in office.values() if file.suffix.lower() in (".ttf", ".otf")]


def _environment(office: Mapping[str, Path]) -> jinja2.Environment:
    """An office's template replaces ours of the same name, which stays as `panelsae/<name>`."""
    own = {name: _text(file) for name, file in office.items() if name.endswith(".html")}
    built_in = jinja2.FileSystemLoader(_TEMPLATES)
    known = built_in.list_templates()
    raise_problems(
        Problem(
            str(office[name]),
            f"replaces no template, and no other uses it.{suggestion(name, known)}",
            f"Name it as one of: {', '.join(known)}.",
        )
        for name in own
        if name not in known and not any(name in text for text in own.values())
    )

    def load(name: str) -> tuple[str, str, None] | None:
        return (own[name], str(office[name]), None) if name in own else None

    loaders = [jinja2.FunctionLoader(load), built_in, jinja2.PrefixLoader({"panelsae": built_in})]
    return SandboxedEnvironment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(Problem(str(file), "is not UTF-8 text.", "Save it as UTF-8.")) from None


def _blamed_on_office(error: Exception, office: Mapping[str, Path]) -> InputError | None:
    """Jinja puts a template's file and line in the traceback."""
    files = {str(file) for file in office.values()}
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename in files:
            place = f"{frame.filename}, line {frame.lineno}"
            cause = f"{type(error).__name__}: {error}"
            return InputError(Problem(place, cause, "Correct the template."))
    return None
