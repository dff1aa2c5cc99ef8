"""How the figures were made, from the records of what was really done."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from panelsae.artifacts.estimation import REMAINDER, FitRecord
from panelsae.config.survey import NOT_ADDITIVE
from panelsae.documents.income_notes import definition_sentences
from panelsae.documents.indicator_figures import Figures
from panelsae.documents.language import Words
from panelsae.documents.seasonal_notes import seasonal_method

_MOST_COVARIATES = 12
_OWN_SCALE = ("unit_ar1_logit", "unit_ar1_binomial", "unit_ar1_log", "unit_ar1_me")
# The switches of a fit that each have a sentence of the same name.
_SWITCHES = (
    "period_effects",
    "wave_effects",
    "smoothed_variances",
    "sampling_covariance",
    "clusters",
)


@dataclass(frozen=True)
class MethodNote:
    """`paragraphs` are pairs of a heading and its text."""

    indicators: list[str]
    paragraphs: tuple[tuple[str, str], ...]


def method_notes(indicators: Sequence[Figures]) -> list[MethodNote]:
    """Indicators that were made in the same way share a note."""
    titles: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for figures in indicators:
        titles.setdefault(method_paragraphs(figures), []).append(figures.amounts.title)
    return [MethodNote(names, paragraphs) for paragraphs, names in titles.items()]


def method_paragraphs(figures: Figures) -> tuple[tuple[str, str], ...]:
    words, fit = figures.words, figures.quality.fit
    if figures.quality.of:
        return (
            (words("method.heading.model"), " ".join(_of_remainder(figures))),
            *_seasons(figures),
        )
    parts = {
        "model": model_sentences(fit, words),
        "benchmark": benchmark_sentences(figures),
        "error": _errors(figures),
    }
    paragraphs = [(words(f"method.heading.{name}"), " ".join(text)) for name, text in parts.items()]
    if definition := " ".join(definition_sentences(figures)):
        paragraphs.insert(0, (words("incomes.heading"), definition))
    if figures.quality.groups:
        keys = [
            "groups.method",
            *["groups.benchmarked"] * (figures.quality.benchmark.method != "none"),
        ]
        paragraphs.append((words("groups.method_heading"), " ".join(map(words, keys))))
    return *paragraphs, *_seasons(figures)


def _seasons(figures: Figures) -> Iterator[tuple[str, str]]:
    if seasons := " ".join(seasonal_method(figures)):
        yield figures.words("seasonal.heading"), seasons


def _of_remainder(figures: Figures) -> Iterator[str]:
    for key, phrase in (("of", "groups.remainder"), ("within", "groups.remainder_within")):
        if name := getattr(figures.quality, key):
            yield figures.words(phrase, **{key: figures.titles[name]})


def model_sentences(fit: FitRecord, words: Words) -> Iterator[str]:
    """A model, scale or method without a phrase of its own is named, and not described."""
    fit = _as_fitted(fit)
    key = f"model.{fit.model}"
    yield words(key if key in words else "method.other_model", model=fit.model)
    if fit.model == REMAINDER:
        return
    yield from _options(fit, words)
    if fit.is_by_size:
        yield words("method.by_size")
    if fit.selection and not fit.selection.pinned:
        yield words("method.selected", count=len(fit.selection.candidates))
    if len(fit.covariates) > _MOST_COVARIATES:
        yield words("method.many_covariates", count=len(fit.covariates))
    elif names := [name.replace("_", " ") for name in fit.covariates]:
        yield words("method.covariates", names=words.list(names))
    else:
        yield words("method.no_covariates")
    yield from (words(f"method.{switch}") for switch in _SWITCHES if getattr(fit, switch))
    if any(group.province is not None for group in fit.fits):
        yield words("method.by_province")
    if len({group.period for group in fit.fits}) > 1:
        yield words("method.by_period")
    key = f"method.estimation.{fit.method}"
    yield words(key if key in words else "method.other_estimation", name=fit.method)


def _as_fitted(fit: FitRecord) -> FitRecord:
    """Where no panel is seen twice, the model has no panel effect, whatever was asked."""
    if not fit.fits or any("sigma2_panel" in group.parameters for group in fit.fits):
        return fit
    options = {name: value for name, value in fit.options.items() if name != "panel_effect"}
    model = "unit_ar1" if fit.model == "unit_ar1_panel" else fit.model
    return fit.model_copy(update={"model": model, "options": options})


def _options(fit: FitRecord, words: Words) -> Iterator[str]:
    scale = str(fit.options.get("scale", "linear"))
    # These models' own descriptions give their scale.
    if scale != "linear" and fit.model not in _OWN_SCALE:
        key = f"method.scale.{scale}"
        yield words(key if key in words else "method.other_scale", scale=scale)
    for option, value in fit.options.items():
        if option in ("shift", "box_cox") and value == 0:
            continue
        if (key := f"method.option.{option}.{str(value).lower()}") in words:
            yield words(key)
        elif isinstance(value, int | float) and f"method.number.{option}" in words:
            yield words(f"method.number.{option}", value=words.exact(value))


def benchmark_sentences(figures: Figures) -> Iterator[str]:
    words, record = figures.words, figures.quality.benchmark
    if record.kind in NOT_ADDITIVE:
        yield words("incomes.not_additive")
        if record.target != "none":
            yield words("incomes.whole_distribution")
        return
    if record.method == "none":
        yield words("method.benchmark.none")
        return
    target = words(f"method.target.{record.target}")
    if (record.level, record.span) == ("province", "period"):
        yield words(f"method.benchmark.{record.method}", target=target)
    else:
        total = words(f"method.total_target.{record.target}")
        yield words(f"method.loose.{record.level}_{record.span}", target=target, total=total)
        yield words(f"method.loose.{record.method}")
        yield words("method.loose.provinces")
    if record.span == "year" and figures.rules.revisions == "keep":
        yield words("method.loose.kept")
    yield words(f"method.denominators.{record.denominators}")
    if within := figures.quality.within:
        yield words("groups.within", within=figures.titles[within])
    if record.kind == "total":
        yield words("method.total")
    if figures.areas.history["count"].notna().any():
        yield words("method.counts")
    if not figures.areas.history["benchmarked"].fillna(False).all():
        yield words("method.outside")
    if "official_gap" in {note.code for note in record.notes}:
        yield words("method.official_gap")


def _errors(figures: Figures) -> Iterator[str]:
    words, fit, benchmark = figures.words, figures.quality.fit, figures.quality.benchmark
    key = f"method.mse.{fit.mse_method}"
    key = key if key in words else "method.other_mse"
    yield words(key, name=fit.mse_method, count=fit.replicates or 0)
    if benchmark.method != "none":
        yield words("method.adjustment_error")
    if benchmark.interval != "symmetric":
        yield words("method.skewed_interval", scale=benchmark.interval)
    if figures.comparisons:
        separate = len({group.period for group in fit.fits}) > 1
        yield words("method.separate_change_error" if separate else "method.change_error")
