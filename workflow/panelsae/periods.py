"""Survey periods: their many spellings, their one label, and calendar distances between them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

Frequency = Literal["monthly", "quarterly", "half_yearly", "annual"]
PER_YEAR: dict[Frequency, int] = {"monthly": 12, "quarterly": 4, "half_yearly": 2, "annual": 1}
_FREQUENCIES = {count: name for name, count in PER_YEAR.items()}
PART_LETTERS = {"quarter": "Q", "half": "H", "month": "M"}

_SEASONAL_YEARS = 4
_MONTH_NAMES = (
    "january januari enero janeiro jan ene",
    "february februari pebruari febrero fevereiro feb fev",
    "march maret marzo março mar",
    "april abril apr abr",
    "may mei mayo maio mai",
    "june juni junio junho jun",
    "july juli julio julho jul",
    "august agustus agosto aug agu agt ags ago",
    "september septiembre setiembre setembro sep sept",
    "october oktober octubre outubro oct okt",
    "november nopember noviembre novembro nov",
    "december desember diciembre dezembro dec des dic dez",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_PARTS_BY_WORD = {
    **dict.fromkeys(("q", "t", "tw", "quarter", "triwulan", "kuartal", "trimestre"), 4),
    **dict.fromkeys(("h", "s", "half", "semester"), 2),
    **dict.fromkeys(("m", "month", "bulan", "mes"), 12),
}
_FILLERS = ("year", "tahun", "ke", "of", "de")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}


@dataclass(frozen=True, order=True)
class Period:
    """The `part`-th of the `per_year` periods of a year: 2021M01, 2021Q1, 2021H1 or 2021."""

    year: int
    part: int
    per_year: int

    def __str__(self) -> str:
        if self.per_year == 1:
            return str(self.year)
        if self.per_year == 12:
            return f"{self.year}M{self.part:02}"
        return f"{self.year}{'Q' if self.per_year == 4 else 'H'}{self.part}"

    @property
    def ordinal(self) -> int:
        """A count of periods, so that a difference of two is a calendar distance."""
        return self.year * self.per_year + self.part - 1

    def shifted(self, periods: int) -> "Period":
        year, part = divmod(self.ordinal + periods, self.per_year)
        return Period(year, part + 1, self.per_year)

    def overlaps(self, other: "Period") -> bool:
        """Whether the longer of the two holds the shorter."""
        longer, shorter = sorted((self, other), key=lambda period: period.per_year)
        return shorter in longer.divided(shorter.per_year)

    def is_between(self, first: str | None, last: str | None) -> bool:
        """Both ends are included, and may be longer periods: `last` 2021 includes 2021Q4."""
        start, end = (parse_period(label) if label else self for label in (first, last))
        has_begun = self.overlaps(start) or self._start > start._start
        return has_begun and (self.overlaps(end) or self._start < end._start)

    @property
    def _start(self) -> float:
        return self.ordinal / self.per_year

    def divided(self, per_year: int) -> list["Period"]:
        """The periods of that shorter or equal length which make up this one."""
        each = per_year // self.per_year
        return [Period(self.year, (self.part - 1) * each + n + 1, per_year) for n in range(each)]


@lru_cache(maxsize=4096)
def parse_period(text: str, frequency: Frequency | None = None) -> Period:
    """Read 2021Q1, Q1 2021, 2021T1, Triwulan I 2021, Februari 2021, 2021-02, 2021H2 or 2021.

    A month stands for the quarter that holds it, unless `frequency` says otherwise or it is
    written as a label, 2021M02.
    Raises ValueError, without quoting the text, which may come from a person's record.
    """
    year, part, parts = _year_and_part(text)
    is_label = parts == 12 and text == f"{year}M{part:02}"
    per_year = PER_YEAR[frequency] if frequency else parts if is_label else min(parts, 4)
    if not 1 <= part <= parts:
        raise ValueError(f"a year has only parts 1 to {parts}")
    if parts < per_year:
        raise ValueError(f"it is longer than one period of a survey that is {frequency}")
    return Period(year, (part - 1) * per_year // parts + 1, per_year)


def _year_and_part(text: str) -> tuple[int, int, int]:
    """The year, the part of it, and how many such parts a year has."""
    if whole := re.fullmatch(r"(\d{1,4})(\.0+)?", text.strip()):
        return int(whole[1]), 1, 1
    # A bare 2021-2 could be a quarter or a half, so a numbered month needs both its digits.
    if dated := re.fullmatch(r"(\d{4})[-/_]?(\d\d)([-/]\d\d([ T]00:00:00)?)?", text.strip()):
        return int(dated[1]), int(dated[2]), 12
    if dated := re.fullmatch(r"(\d\d)[-/_](\d{4})", text.strip()):
        return int(dated[2]), int(dated[1]), 12
    tokens = re.findall(r"[^\W\d_]+|\d+", text.lower())
    years = [token for token in tokens if token.isdecimal() and len(token) == 4]
    rest = [token for token in tokens if token not in (*years, *_FILLERS)]
    if len(years) == 1 and not rest and len(tokens) > 1:
        return int(years[0]), 1, 1
    if len(years) == 1 and len(rest) == 1 and rest[0] in MONTHS:
        return int(years[0]), MONTHS[rest[0]], 12
    if len(years) == 1 and len(rest) == 2:
        for word, number in (rest, rest[::-1]):
            if word in _PARTS_BY_WORD and (number.isdecimal() or number in _ROMAN):
                return int(years[0]), _ROMAN.get(number) or int(number), _PARTS_BY_WORD[word]
    raise ValueError("it is not a period such as 2021Q1, 2021H1, 2021 or February 2021")


def period_as_written(text: str, frequency: Frequency | None) -> Period:
    """A user's text. A span longer than the survey's period stays as long as it is.

    Months are periods only in a survey that is said to be monthly; else they are its rounds.
    """
    per_year = min(_year_and_part(text)[2], PER_YEAR[frequency or "quarterly"])
    return parse_period(text, _FREQUENCIES[per_year])


def round_of(text: str) -> str:
    """The span as it is written, before it is put in a period: 2021M02, 2021Q1, 2021H1 or 2021."""
    return str(Period(*_year_and_part(text)))


def period_text(year: str, part: str, value: str) -> str:
    """A year with its quarter, half or month, which may be a number, a numeral or in words."""
    is_bare = value.isdecimal() or value.lower() in _ROMAN
    return f"{year} {PART_LETTERS[part] if is_bare else ''} {value}"


def may_be_quarters(texts: Iterable[str]) -> bool:
    """2021-01 to 2021-04 are read as months; but with none later, they may number quarters."""
    numbered = [re.fullmatch(r"\d{4}[-/_]?0([1-4])|0([1-4])[-/_]\d{4}", text) for text in texts]
    return all(numbered) and len({each[1] or each[2] for each in numbered if each}) > 1


def frequency_of(label: str) -> Frequency:
    return _FREQUENCIES[parse_period(label).per_year]


def ordinal(label: str) -> int:
    """The calendar position of a period's label; also the key by which labels sort."""
    return parse_period(label).ordinal


def sorted_periods(labels: Iterable[str]) -> list[str]:
    """The distinct labels, in calendar order."""
    return sorted(set(labels), key=ordinal)


def period_range(first: str, last: str) -> list[str]:
    """Every label from `first` to `last`, both included."""
    start = parse_period(first)
    return [str(start.shifted(step)) for step in range(ordinal(last) - start.ordinal + 1)]


def too_short_for_seasons(labels: Sequence[str], unusual: Sequence[str] = ()) -> Iterator[str]:
    """Why a seasonal pattern cannot be told from the trend in these periods, if it cannot."""
    periods = [parse_period(label) for label in labels]
    per_year = periods[0].per_year
    parts = Counter(period.part for period in periods if str(period) not in unusual)
    rare = min(range(1, per_year + 1), key=lambda part: parts[part])
    besides = ", besides `quality.unusual_periods`" if unusual else ""
    if per_year == 1:
        yield "an annual survey has no seasons."
    elif len(periods) < _SEASONAL_YEARS * per_year:
        yield (
            f"telling the seasons from the trend takes {_SEASONAL_YEARS} years of figures, which "
            f"is {_SEASONAL_YEARS * per_year} periods, and there are {len(periods)}."
        )
    elif parts[rare] < _SEASONAL_YEARS - 1:
        yield (
            f"each part of the year needs figures from {_SEASONAL_YEARS - 1} years, and part "
            f"{rare} of {per_year} has {parts[rare]}{besides}."
        )
