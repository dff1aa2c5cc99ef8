"""What a release is called, and how it looks."""

from pathlib import PurePath
from typing import Annotated, Self

from babel import localedata
from pydantic import AfterValidator, Field, field_validator, model_validator

from panelsae.config.base import PeriodLabel, ProjectFile, Settings
from panelsae.config.scalars import switch_or_number

BUILT_IN_LANGUAGES = ("en", "es", "id")


def _is_language(code: str) -> bool:
    return "_" not in code and code.replace("-", "_") in localedata.locale_identifiers()


def _language(code: str) -> str:
    if code not in BUILT_IN_LANGUAGES and not _is_language(code):
        raise ValueError(f"'{code}' is not a language's code, such as en, es, id, fr or es-MX.")
    return code


Language = Annotated[str, AfterValidator(_language)]
# One text for every language, or {en: ..., id: ...}.
Text = str | Annotated[dict[Language, str], Field(min_length=1)]


def in_language(text: Text | None, language: Language) -> str:
    """The text in that language, else in the one that it has; empty where there is none."""
    if isinstance(text, dict):
        general = language.partition("-")[0]
        return text.get(language) or text.get(general) or next(iter(text.values()))
    return text or ""


def _colour(text: str) -> str:
    if len(text) != 7 or text[0] != "#" or text[1:].lower().strip("0123456789abcdef"):
        raise ValueError('write a colour as "#12436d", with the quotes.')
    return text.lower()


Colour = Annotated[str, AfterValidator(_colour)]


class Colours(Settings):
    """The office's colours, each as "#rrggbb"."""

    primary: Colour = Field(
        default="#12436d", description="The cover, headings and estimates. A dark one."
    )
    accent: Colour = Field(default="#28a197", description="Rules and highlights.")
    map: Annotated[list[Colour], Field(min_length=2, max_length=9)] = Field(
        default=["#f3f7c8", "#b4e0b8", "#5bbcc3", "#2a7db5", "#22398b"],
        description="The map's classes, from low to high. The default is colour-blind-safe.",
    )


class Terms(Settings):
    """What the documents call the two levels. Each is a text, or {en: ..., id: ...}."""

    area: Text | None = Field(
        default=None,
        description="The word for one area. Default: district, in the release's language.",
    )
    areas: Text | None = Field(
        default=None,
        description="The word for several areas. Default: the regular plural of `area`.",
    )
    province: Text | None = Field(
        default=None,
        description="The word for one province. Default: province, in the release's language.",
    )
    provinces: Text | None = Field(
        default=None, description="The word for several provinces. Default: as for `areas`."
    )
    total: Text | None = Field(
        default=None, description="All areas together, such as Indonesia. Default: all districts."
    )


class ReleaseSettings(Settings):
    """What a release is called, and how it looks. A text may be given as {en: ..., id: ...}."""

    title: Text | None = Field(
        default=None,
        description="The title on the cover. Default: Small-area estimates, in its language.",
    )
    period: PeriodLabel | None = Field(
        default=None, description="The last period used. Default: the latest in the data."
    )
    language: Language = Field(
        default="en",
        description="en, es or id; or another language's code, with its translation among "
        "`templates`. A country, as in es-MX, chooses the way of writing numbers.",
    )
    office: Text | None = Field(default=None, description="The publisher's name.")
    source: Text | None = Field(
        default=None, description="The survey, and any credit that its data needs."
    )
    contact: Text | None = Field(default=None, description="Where readers send questions.")
    correction: Text | None = Field(
        default=None,
        description="Why this release corrects a published one. The bulletin then says that it "
        "is a correction, and gives this reason.",
    )
    agency: str = Field(
        default="PANELSAE",
        pattern=r"^[A-Za-z][\w-]*(\.[A-Za-z][\w-]*)*$",
        description="The office's SDMX agency identifier, such as ID1 or ID1.BPS.",
    )
    synthetic: bool = Field(
        default=False,
        description="Say on every page that the data is synthetic. `simulate` implies it.",
    )
    terms: Terms = Field(default_factory=Terms, description="What areas and provinces are called.")
    logo: ProjectFile | None = Field(
        default=None, description="An SVG, PNG or JPEG file for the cover."
    )
    colours: Colours = Field(default_factory=Colours, description="The office's colours.")
    templates: list[ProjectFile] = Field(
        default=[],
        description="The office's own files: templates and translations named as the built-in "
        "ones, style sheets, and the images and fonts that they use.",
    )
    province_bulletins: bool | list[str] = Field(
        default=False,
        description="Also make a bulletin for every province, or for the codes listed.",
    )
    max_series: int = Field(
        default=60,
        ge=0,
        description="Of more areas than this, the bulletin draws the largest over time.",
    )
    max_table_rows: int = Field(
        default=2000,
        ge=0,
        description="With more areas times indicators than this, the bulletin's tables list "
        "provinces only. The workbook always holds every area.",
    )

    @field_validator("correction")
    @classmethod
    def _is_a_reason(cls, reason: Text | None) -> Text | None:
        if isinstance(switch_or_number(reason), bool):
            raise ValueError(
                "this is the reason in words, not a switch. Give it, or remove the key"
            )
        return reason

    @field_validator("templates")
    @classmethod
    def _check_names(cls, files: list[ProjectFile]) -> list[ProjectFile]:
        names = [PurePath(file).name for file in files]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"files are known by name, and two are called {repeated[0]}.")
        for name in names:
            stem, suffix = PurePath(name).stem, PurePath(name).suffix
            if suffix == ".yml" or (suffix == ".yaml" and not _is_language(stem)):
                raise ValueError(f"a translation is named by its language, as fr.yaml, not {name}.")
        return files

    @model_validator(mode="after")
    def _has_phrases(self) -> Self:
        if self.language.partition("-")[0] not in BUILT_IN_LANGUAGES and not self.translation:
            raise ValueError(
                f"the language '{self.language}' is not built in. Translate what `panelsae "
                f"phrases` prints, and list that file, {self.language}.yaml, under `templates`."
            )
        return self

    @property
    def translation(self) -> ProjectFile | None:
        """The office's own file for the release's language."""
        files = {PurePath(file).name: file for file in self.templates}
        general = self.language.partition("-")[0]
        return files.get(f"{self.language}.yaml") or files.get(f"{general}.yaml")


class Wording(Settings):
    """The part of an indicator that says how its figures are named and shown."""

    title: Text | None = Field(
        default=None, description="Its name in the documents. Default: its key."
    )
    definition: Text | None = Field(
        default=None, description="A sentence that says what it measures."
    )
    currency: str | None = Field(
        default=None, description="The sign that stands before an amount, such as Rp or $."
    )
    unit_label: Text | None = Field(
        default=None, description="The words that follow an amount, such as years or a month."
    )
    decimals: Annotated[int, Field(ge=0, le=6)] | None = Field(
        default=None,
        description="Decimals shown. Default: 1 for a rate, else enough for about three digits.",
    )
    count_label: Text | None = Field(
        default=None, description="Whom a rate counts, in lower case: unemployed people."
    )
