"""How one indicator's figures are named and written: 7.3%, Rp 1,250,000 a month."""

import math
from dataclasses import dataclass

import pandas as pd

from panelsae.config.release import Wording
from panelsae.config.survey import IncomeStatistic
from panelsae.documents.language import MINUS, MISSING, Words, capitalised, rounded

_SPACE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Amounts:
    words: Words
    title: str
    definition: str
    kind: str
    decimals: int
    currency: str
    unit_label: str
    count_label: str
    statistic: IncomeStatistic | None = None

    @classmethod
    def of(
        cls,
        key: str,
        kind: str,
        wording: Wording,
        words: Words,
        values: "pd.Series[float]",
        statistic: IncomeStatistic | None = None,
    ) -> "Amounts":
        decimals = wording.decimals
        if decimals is None:
            decimals = 1 if kind == "rate" else _three_digits(values.abs().median())
        return cls(
            words,
            title=words.text(wording.title) or capitalised(key.replace("_", " ")),
            definition=words.text(wording.definition),
            kind=kind,
            decimals=decimals,
            currency=words.text(wording.currency),
            unit_label=words.text(wording.unit_label),
            count_label=words.text(wording.count_label),
            statistic=statistic,
        )

    @property
    def is_rate(self) -> bool:
        return self.kind == "rate"

    @property
    def noun(self) -> str:
        """What a sentence calls the figure: a rate, an average, a Gini coefficient."""
        name = self.kind
        if self.statistic and self.statistic.name != "headcount":
            is_median = name == "quantile" and self.statistic.probability == 0.5
            name = "median" if is_median else self.statistic.name
        return self.words(f"amounts.{name}")

    @property
    def unit(self) -> str:
        """For the head of a column or an axis."""
        return "%" if self.is_rate else f"{self.currency} {self.unit_label}".strip()

    @property
    def change_unit(self) -> str:
        return self.words("amounts.points_unit") if self.is_rate else self.currency or self.unit

    def rounded(self, value: float) -> float:
        return float(rounded(value, self.decimals))

    def plain(self, value: float, *, signed: bool = False) -> str:
        return self.words.number(value, self.decimals, signed=signed)

    def short(self, value: float, *, signed: bool = False) -> str:
        """With the percent sign or the currency, but without the words after it."""
        digits = self.plain(value, signed=signed)
        if digits == MISSING:
            return digits
        if self.is_rate:
            return f"{digits}%"
        sign = digits[0] if digits[0] in (MINUS, "+") else ""
        gap = _SPACE if self.currency[-1:].isalpha() else ""
        return f"{sign}{self.currency}{gap}{digits.removeprefix(sign)}"

    def full(self, value: float) -> str:
        label = "" if self.is_rate else self.unit_label
        return f"{self.short(value)} {label}".strip()

    def interval(self, lower: float, upper: float) -> str:
        return self.words("amounts.interval", lower=self.short(lower), upper=self.short(upper))

    def distance(self, change: float) -> str:
        """The size of a change. One too small to show is not written as zero."""
        step = 10.0**-self.decimals
        hidden = abs(change) < step / 2
        size = step if hidden else abs(change)
        text = self.words("amounts.points", size=self.plain(size))
        if not self.is_rate:
            text = self.short(size) if self.currency else self.full(size)
        return self.words("amounts.less_than", size=text) if hidden else text


def _three_digits(typical: float) -> int:
    return min(max(2 - math.floor(math.log10(typical)), 0), 6) if typical > 0 else 1
