"""What a reader is told of the figures published before: revisions, and breaks in a series."""

from collections.abc import Iterable, Iterator, Sequence

from panelsae.artifacts.quality import NotKept
from panelsae.documents.indicator_figures import Figures
from panelsae.documents.language import Words
from panelsae.periods import ordinal, period_range

_MOST_NAMED = 6


def revision_sentences(indicators: Sequence[Figures]) -> list[str]:
    """The policy, and each exception to it. One that holds for every indicator is told once."""
    words, policy = indicators[0].words, indicators[0].rules.revisions
    found = {each.amounts.title: list(exceptions_to_keeping(each)) for each in indicators}
    shared = [text for text in next(iter(found.values())) if all(text in x for x in found.values())]
    own = [
        f"{title}: {' '.join(rest)}"
        for title, texts in found.items()
        if (rest := [text for text in texts if text not in shared])
    ]
    opening = "history.keep_except" if shared or own else f"reading.revisions.{policy}"
    if not (earlier := list(indicators[0].before_window)):
        return [words(opening), *shared, *own]
    window = words("history.before_window", periods=_periods(words, earlier))
    return [
        words("history.revise_except" if policy == "revise" else opening),
        *shared,
        *own,
        window,
    ]


def exceptions_to_keeping(figures: Figures) -> Iterator[str]:
    """A province's bulletin passes over what happened in other provinces alone."""
    words, history = figures.words, figures.quality.history
    for each in history.not_kept:
        if text := _not_kept(figures, each):
            yield text
    yield from outdated_sentences(figures)
    if history.newly_withheld:
        yield words("history.newly_withheld", count=history.newly_withheld)


def outdated_sentences(figures: Figures) -> Iterator[str]:
    if periods := figures.quality.history.outdated:
        yield figures.words("history.outdated", periods=_periods(figures.words, periods))


def break_sentences(figures: Figures, since: int = 0) -> Iterator[str]:
    """Of the breaks from the period with that ordinal on."""
    words, names = figures.words, figures.areas.latest["name"]
    for each in figures.quality.breaks:
        areas = [names[area] for area in each.areas if area in names.index]
        if areas and ordinal(each.period) >= since:
            places = [*areas, *_province_names(figures, each.provinces)]
            if each.total and len(figures.provinces.latest):
                places.extend(figures.whole.latest["name"])
            period = words.period(each.period, "short")
            yield words("history.break", period=period, places=_some(words, places))


def _not_kept(figures: Figures, found: NotKept) -> str | None:
    words, provinces = figures.words, _province_names(figures, found.provinces)
    if not (provinces if found.provinces else len(figures.provinces.latest)):
        return None
    return words(
        f"history.{found.reason}",
        periods=_periods(words, found.periods),
        places=_some(words, provinces) if provinces else "",
    )


def _province_names(figures: Figures, codes: Iterable[str]) -> list[str]:
    names = (figures.provinces if len(figures.provinces.latest) else figures.whole).latest["name"]
    return [names[code] for code in codes if code in names.index]


def _some(words: Words, names: list[str]) -> str:
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], words("history.more", count=len(names) - _MOST_NAMED)]
    return words.list(names)


def _periods(words: Words, periods: list[str]) -> str:
    periods = sorted(periods, key=ordinal)
    names = [words.period(period, "short") for period in periods]
    if len(periods) > 2 and periods == period_range(periods[0], periods[-1]):
        return words("amounts.interval", lower=names[0], upper=names[-1])
    return words.list(names)
