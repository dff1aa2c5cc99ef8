"""The news in sentences. A rise or a fall is a change whose interval excludes zero."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd
from markupsafe import Markup, escape

from panelsae.documents.history_notes import break_sentences, outdated_sentences
from panelsae.documents.indicator_figures import Comparison, Figures, Level
from panelsae.documents.language import capitalised
from panelsae.documents.seasonal_notes import adjusted_finding
from panelsae.documents.surprises import sudden_changes
from panelsae.periods import parse_period

ARROWS = {"rise": "▲ ", "fall": "▼ "}
_MOST_NAMED = 3
_SOUND = ("reliable", "caution")


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    note: str
    verdict: str = ""


def headline(figures: Figures) -> str:
    amounts, words = figures.amounts, figures.words
    if figures.whole.ranked.empty:
        estimates = figures.areas.ranked["estimate"]
        if len(estimates) < 2:
            return amounts.title
        if not _ends_are_sound(figures):
            median = amounts.full(estimates.median())
            return words("headline.median", title=amounts.title, value=median)
        low, high = amounts.short(estimates.min()), amounts.full(estimates.max())
        return words("headline.range", title=amounts.title, low=low, high=high)
    level = {
        "title": amounts.title,
        "value": amounts.full(figures.whole.ranked["estimate"].iloc[0]),
    }
    changes = [(each, figures.whole.change(each).iloc[0]) for each in figures.comparisons[::-1]]
    for verdicts in (("rise", "fall"), ("unclear",)):
        for comparison, change in changes:
            if change["verdict"] in verdicts:
                size, since = amounts.distance(change["change"]), _since(figures, comparison)
                if comparison.adjusted:
                    level["value"] = amounts.full(figures.whole.ranked["adjusted"].iloc[0])
                return words(f"headline.{change['verdict']}", **level, size=size, since=since)
    return words("headline.level", **level)


def key_figures(figures: Figures) -> list[KeyFigure]:
    if figures.whole.ranked.empty:
        return _range_of_areas(figures)
    amounts, words, whole = figures.amounts, figures.words, figures.whole.ranked.iloc[0]
    interval = words("key.no_interval")
    if pd.notna(whole["lower"]):
        interval = words("key.interval", interval=amounts.interval(whole["lower"], whole["upper"]))
    found = [KeyFigure(capitalised(whole["name"]), amounts.short(whole["estimate"]), interval)]
    if pd.notna(whole["count"]):
        note = words("key.count", denominator=words.about(whole["denominator"]))
        label = capitalised(amounts.count_label or words("key.as_number"))
        found.append(KeyFigure(label, words.about(whole["count"]), note))
    for comparison in figures.comparisons:
        change = figures.whole.change(comparison).iloc[0]
        if pd.notna(change["change"]):
            verdict = change["verdict"]
            label = words("key.change", period=figures.base_of(comparison))
            written = amounts.short if amounts.currency else amounts.plain
            value = ARROWS.get(verdict, "") + written(change["change"], signed=True)
            unit = "" if amounts.currency else amounts.change_unit
            note = f"{unit}; {words(f'key.{verdict}')}".removeprefix("; ")
            found.append(KeyFigure(label, value, note, verdict))
    return found


def findings(figures: Figures) -> list[Markup]:
    points = (
        adjusted_finding(figures),
        _provinces(figures),
        _extremes(figures),
        *_area_changes(figures),
        sudden_changes(figures),
        _largest_count(figures),
        _reliability(figures),
        map(escape, _recent_breaks(figures)),
        map(escape, outdated_sentences(figures)),
    )
    return [text for sentences in points if (text := Markup(" ").join(sentences))]


def _recent_breaks(figures: Figures) -> Iterator[str]:
    """A break is news for a year, while it takes changes away."""
    now = parse_period(figures.period)
    return break_sentences(figures, since=now.ordinal - now.per_year + 1)


def _ends_are_sound(figures: Figures) -> bool:
    """An unreliable extreme is left to the tables, where its flag stands beside it."""
    return bool(figures.areas.ranked["flag"].iloc[[0, -1]].isin(_SOUND).all())


def _range_of_areas(figures: Figures) -> list[KeyFigure]:
    amounts, words, ranked = figures.amounts, figures.words, figures.areas.ranked
    if len(ranked) < 3 or not _ends_are_sound(figures):
        return []

    def end(label: str, position: int) -> KeyFigure:
        area = ranked.iloc[position]
        return KeyFigure(words(label), amounts.short(area["estimate"]), area["name"])

    median = amounts.short(ranked["estimate"].median())
    middle = KeyFigure(words("key.median"), median, words("key.half"))
    return [end("key.lowest", -1), middle, end("key.highest", 0)]


def _since(figures: Figures, comparison: Comparison) -> str:
    return figures.words(f"since.{comparison.name}", period=figures.base_of(comparison))


def _provinces(figures: Figures) -> Iterator[Markup]:
    amounts, words, ranked = figures.amounts, figures.words, figures.provinces.ranked
    if ranked.empty:
        return
    if len(ranked) <= _MOST_NAMED:
        places = [
            words.rich("findings.value_in", value=amounts.full(value), name=name)
            for name, value in zip(ranked["name"], ranked["estimate"], strict=True)
        ]
        yield words.rich("findings.provinces", noun=amounts.noun, places=Markup(words.list(places)))
    else:
        high, low = ranked.iloc[0], ranked.iloc[-1]
        yield words.rich(
            "findings.province_range",
            noun=amounts.noun,
            count=len(ranked),
            low=amounts.short(low["estimate"]),
            low_name=low["name"],
            high=amounts.full(high["estimate"]),
            high_name=high["name"],
        )
    for comparison in figures.comparisons[-1:]:
        yield from _changes(figures, figures.provinces, "provinces", comparison)


def _extremes(figures: Figures) -> Iterator[Markup]:
    """No area is singled out on an unreliable figure, or on no sample, or among equals."""
    amounts, words, ranked = figures.amounts, figures.words, figures.areas.ranked
    sound = ranked.loc[ranked["flag"].isin(_SOUND)]
    if len(sound) < 2:
        return
    high, low = sound.iloc[0], sound.iloc[-1]
    if amounts.rounded(high["estimate"]) == amounts.rounded(low["estimate"]):
        return
    of_all = len(ranked) == len(figures.areas.latest) and ranked.index[[0, -1]].equals(
        sound.index[[0, -1]]
    )
    yield words.rich(
        "findings.extremes" if of_all else "findings.sound_extremes",
        noun=amounts.noun,
        high=amounts.full(high["estimate"]),
        high_name=high["name"],
        low=amounts.short(low["estimate"]),
        low_name=low["name"],
    )
    if rivals := int((sound["upper"].iloc[1:] >= high["lower"]).sum()):
        yield words.rich("findings.rivals", count=rivals)


def _area_changes(figures: Figures) -> list[Iterable[Markup]]:
    """A point for each comparison; one for both where neither has news."""
    comparisons, words = figures.comparisons[::-1], figures.words
    verdicts = [set(figures.areas.change(each)["verdict"]) - {"untested"} for each in comparisons]
    if verdicts == [{"unclear"}] * 2:
        year, previous = map(figures.base_of, comparisons)
        either = words("findings.either", first=year, second=previous)
        return [[words.rich("findings.still_areas", period=either)]]
    return [_movers(figures, each) for each in comparisons]


def _movers(figures: Figures, comparison: Comparison) -> Iterator[Markup]:
    amounts, words = figures.amounts, figures.words
    yield from _changes(figures, figures.areas, "areas", comparison)
    change = figures.areas.change(comparison)
    for verdict in ARROWS:
        moved = change.loc[change["verdict"] == verdict]
        if len(moved) > _MOST_NAMED:
            most = moved.iloc[int(moved["change"].abs().argmax())]
            size = amounts.distance(most["change"])
            yield words.rich(f"findings.largest_{verdict}", name=most["name"], size=size)


def _changes(
    figures: Figures, level: Level, places: str, comparison: Comparison
) -> Iterator[Markup]:
    words, change = figures.words, level.change(comparison)
    tested = change.loc[change["verdict"] != "untested"]
    if tested.empty:
        return
    moves, key = [], f"findings.some_{places}"
    for verdict in ARROWS:
        names = tested.loc[tested["verdict"] == verdict, "name"].tolist()
        if len(names) > _MOST_NAMED:
            where = words(key, count=len(names), total=len(tested))
            key = "findings.some_more"
            moves.append(words.rich(f"findings.{verdict}", places=where))
        elif names:
            moves.append(words.rich(f"findings.{verdict}", places=words.list(names)))
    values = {"period": figures.base_of(comparison), "noun": figures.amounts.noun}
    if not moves:
        yield words.rich(f"findings.still_{places}", **values)
        return
    rest = int((tested["verdict"] == "unclear").sum())
    key = "findings.moves_and_rest" if rest else "findings.moves"
    yield words.rich(key, **values, moves=Markup(words.list(moves)), count=rest)


def _largest_count(figures: Figures) -> Iterator[Markup]:
    """Unless it says whom the rate counts, the sentence would read as one about population."""
    latest = figures.areas.latest
    counted = latest.dropna(subset="count")
    if len(counted) < 2 or not figures.amounts.count_label:
        return
    most = counted.iloc[int(counted["count"].argmax())]
    if most["flag"] in _SOUND and latest["estimate"].notna().all():
        yield figures.words.rich(
            "findings.largest_count",
            name=most["name"],
            label=figures.amounts.count_label,
            number=figures.words.about(most["count"]),
        )


def _reliability(figures: Figures) -> Iterator[Markup]:
    words, flags = figures.words, figures.areas.latest["flag"]
    reliable = int((flags == "reliable").sum())
    if reliable == len(flags):
        yield words.rich("findings.all_reliable", count=reliable)
        return
    yield words.rich("findings.reliable", count=reliable, total=len(flags))
    others = [
        words(f"findings.{flag}", count=int(number))
        for flag in ("caution", "unreliable", "no_sample", "suppressed")
        if (number := (flags == flag).sum())
    ]
    yield words.rich("findings.others", others=words.list(others))
