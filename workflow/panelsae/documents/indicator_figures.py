"""One indicator's published figures, arranged as a bulletin tells them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Floats
from panelsae.artifacts.quality import IndicatorQuality, Rules
from panelsae.documents.amounts import Amounts
from panelsae.documents.contents import ReleaseContents
from panelsae.documents.language import Words, one_line
from panelsae.errors import InputError, Problem, listing
from panelsae.periods import parse_period, sorted_periods
from panelsae.quality.flags import flag_aggregates, reliability
from panelsae.reading.codes import match_codes


@dataclass(frozen=True)
class Comparison:
    """With the period before, or with the same period a year before."""

    name: Literal["previous", "year"]
    lag: int
    base_period: str
    adjusted: bool = False


@dataclass(frozen=True)
class Level:
    """Areas, provinces or their total, each known by `code` and `name`.

    `period` is the release's. `history` and `changes` hold every period. Under seasonal
    adjustment `history` has the columns adjusted, adjusted_lower and adjusted_upper too.
    """

    history: pd.DataFrame
    changes: pd.DataFrame
    period: str
    adjusted_changes: pd.DataFrame | None = None

    @cached_property
    def latest(self) -> pd.DataFrame:
        return self.history.loc[self.history["period"] == self.period].set_index("code")

    @cached_property
    def latest_changes(self) -> pd.DataFrame:
        return self.changes.loc[self.changes["period"] == self.period].set_index("code")

    @cached_property
    def ranked(self) -> pd.DataFrame:
        """Those with a figure, the highest first. Equal figures share a rank."""
        shown = self.latest.dropna(subset="estimate")
        rank = shown["estimate"].rank(method="min", ascending=False).astype(int)
        return shown.assign(rank=rank).sort_values("rank", kind="stable")

    def change(self, comparison: Comparison) -> pd.DataFrame:
        """A row for each of `latest`."""
        if comparison not in self._compared:
            self._compared[comparison] = self._change(comparison)
        return self._compared[comparison]

    @cached_property
    def _compared(self) -> dict[Comparison, pd.DataFrame]:
        return {}

    def _change(self, comparison: Comparison) -> pd.DataFrame:
        moves = self.latest_changes
        if comparison.adjusted and (adjusted := self.adjusted_changes) is not None:
            moves = adjusted.loc[adjusted["period"] == self.period].set_index("code")
        found = moves.loc[moves["lag"] == comparison.lag]
        change = found[["change", "lower", "upper"]].reindex(self.latest.index)
        return change.assign(name=self.latest["name"], verdict=verdicts(change))

    def only(self, codes: "pd.Index[str] | list[str]") -> "Level":
        return replace(self, history=self.history.loc[self.history["code"].isin(codes)])


@dataclass(frozen=True)
class Figures:
    """`whole` is all that the bulletin covers; where that is one province, `provinces` is empty.

    All three have `doubt` (reliable, caution, unreliable or suppressed) and `unsampled`.
    """

    key: str
    amounts: Amounts
    quality: IndicatorQuality
    rules: Rules
    areas: Level
    provinces: Level
    whole: Level
    before_window: Sequence[str] = ()
    # Of all the release's indicators.
    titles: Mapping[str, str] = field(default_factory=dict)

    @property
    def words(self) -> Words:
        return self.amounts.words

    @property
    def period(self) -> str:
        return self.areas.period

    @property
    def reference(self) -> pd.DataFrame:
        """The whole's latest figure, to set areas against. A total is their sum, and no measure."""
        return self.whole.ranked[: 0 if self.amounts.kind == "total" else None]

    @cached_property
    def periods(self) -> list[str]:
        return sorted_periods(self.areas.history["period"].unique())

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """Those that the release has figures for, the longest last."""
        now = parse_period(self.period)
        lags = set(self.areas.latest_changes.dropna(subset="change")["lag"])
        return [
            Comparison(
                "year" if lag == now.per_year else "previous",
                lag,
                str(now.shifted(-lag)),
                adjusted=lag == 1 and self.quality.seasonal is not None,
            )
            for lag in sorted({1, now.per_year} & lags)
        ]

    def base_of(self, comparison: Comparison) -> str:
        """The period that a change is on, and whether it is adjusted."""
        period = self.words.period(comparison.base_period, "short")
        return self.words("seasonal.base", period=period) if comparison.adjusted else period


def verdicts(changes: pd.DataFrame) -> "pd.Series[str]":
    """A rise or a fall needs an interval that excludes zero."""
    lower, upper = (changes[end].to_numpy(float) for end in ("lower", "upper"))
    return pd.Series(verdicts_from(lower, upper), changes.index)


def verdicts_from(lower: Floats, upper: Floats) -> NDArray[np.str_]:
    cases = [lower > 0, upper < 0, ~np.isnan(lower)]
    return np.select(cases, ["rise", "fall", "unclear"], "untested")


def figures_of(contents: ReleaseContents, key: str, province: str | None = None) -> Figures:
    quality, words = contents.edition.quality, contents.edition.words

    def level(table: str, changes: str, code: str) -> Level:
        history, moves = (contents.rows(name, key) for name in (table, changes))
        found = Level(
            history.assign(code=history.get(code, "")),
            moves.assign(code=moves.get(code, "")),
            quality.period,
        )
        is_adjusted = quality.indicators[key].seasonal is not None
        return _with_adjusted(found, contents, key, code or "total") if is_adjusted else found

    areas = level("estimates", "changes", "area")
    provinces = level("provinces", "province_changes", "province")
    whole = level("totals", "total_changes", "")
    names = province_names(contents)
    _name_areas(areas.history)
    for rows in (provinces.history, whole.history):
        # The tables of groups have their own flags.
        rows["flag"] = rows["flag"].fillna("") if "flag" in rows else flag_aggregates(rows, quality)
    for rows in (areas.history, provinces.history, whole.history):
        add_doubts(rows, quality.indicators[key].kind, quality.rules)
    provinces.history["name"] = provinces.history["code"].map(names)
    whole.history["name"] = words.text(contents.edition.release.terms.total) or words("terms.total")
    if province is not None or len(names) == 1:
        only = known_province(province or names.index[0], names)
        areas = areas.only(areas.latest.index[areas.latest["province"] == only])
        whole, provinces = provinces.only([only]), provinces.only([])
    amounts = contents.amounts[key]
    return Figures(
        key,
        amounts,
        quality.indicators[key],
        quality.rules,
        areas,
        provinces,
        whole,
        quality.before_window,
        {name: each.title for name, each in contents.amounts.items()},
    )


def _with_adjusted(level: Level, contents: ReleaseContents, key: str, name: str) -> Level:
    def rows(table: str) -> pd.DataFrame:
        found = contents.rows(table, key)
        found = found.loc[found["level"] == name]
        return found.assign(code="") if name == "total" else found

    names = {"estimate": "adjusted", "lower": "adjusted_lower", "upper": "adjusted_upper"}
    figures = rows("seasonal").set_index(["code", "period"])[list(names)].rename(columns=names)
    history = level.history.join(figures, on=["code", "period"])
    return replace(level, history=history, adjusted_changes=rows("seasonal_changes"))


def province_names(contents: ReleaseContents) -> "pd.Series[str]":
    return contents.areas.groupby("province")["province_name"].first().map(one_line)


def _name_areas(areas: pd.DataFrame) -> None:
    areas["name"] = areas["name"].map({name: one_line(name) for name in areas["name"].unique()})
    # Sentences and charts know an area by its name alone, and names recur.
    shared = areas.groupby("name")["code"].transform("nunique") > 1
    areas["name"] = areas["name"].mask(shared, areas["name"] + " (" + areas["code"] + ")")


def add_doubts(rows: pd.DataFrame, kind: str, rules: Rules) -> None:
    rows["unsampled"] = rows["flag"] == "no_sample"
    # The flag of a place without sample says nothing of its precision.
    unflagged = rows["flag"].isin(["no_sample", ""])
    rows["doubt"] = rows["flag"].mask(unflagged, reliability(rows, kind, rules))
    rows["series_break"] = rows["series_break"].fillna(False).astype(bool)


def known_province(province: str, names: "pd.Series[str]") -> str:
    """The code as the area table spells it."""
    matched = match_codes(pd.Series([province], dtype="str"), list(names.index)).iloc[0]
    if pd.isna(matched):
        cause = f"the area table has no province {province}."
        remedy = f"Use its codes: {listing(names.index)}."
        raise InputError(Problem("config, release.province_bulletins", cause, remedy))
    return str(matched)
