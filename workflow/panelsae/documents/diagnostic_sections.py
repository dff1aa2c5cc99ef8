"""The quality report on one indicator's diagnostics."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from panelsae.artifacts.published import FLAGS
from panelsae.artifacts.quality import BrownDiagnostics, Diagnostics
from panelsae.config.survey import NOT_ADDITIVE
from panelsae.documents.benchmark_costs import cost_sentences, cost_tables
from panelsae.documents.charts.canvas import FAINT, MUTED, RISE, Picture, Strip
from panelsae.documents.charts.diagnostics import Plotter
from panelsae.documents.exhibit import Exhibit, Key
from panelsae.documents.indicator_figures import Figures
from panelsae.documents.language import Words
from panelsae.documents.method_note import benchmark_sentences
from panelsae.documents.printed_tables import Row, Table
from panelsae.documents.sections import Section, p_value, simple_table
from panelsae.intervals import Z95

_MOST_POINTS = 3000
# Each of Brown's diagnostics, with the fields that the table shows and their decimals.
_BROWN: dict[str, dict[str, int | None]] = {
    "bias_regression": {"intercept": None, "slope": 2, "slope_se": 2},
    "goodness_of_fit": {"statistic": 1, "degrees_of_freedom": 0},
    "interval_overlap": {"share": 1},
    "calibration": {"mean_gap": 1, "mean_absolute_gap": 1},
}


@dataclass(frozen=True)
class DiagnosticSections:
    figures: Figures
    plot: Plotter

    @property
    def words(self) -> Words:
        return self.figures.words

    @property
    def found(self) -> Diagnostics:
        return self.figures.quality.diagnostics

    def __iter__(self) -> Iterator[Section]:
        sections = (
            self._agreement,
            self._precision,
            self._residuals,
            self._adjustment,
            self._waves,
        )
        yield from filter(None, (section() for section in sections))

    def _agreement(self) -> Section:
        words, exhibits = self.words, []
        text = words("report.agreement")
        cells = _thinned(self.figures.areas.history.dropna(subset=["direct", "model"]))
        if len(cells):
            line = self.found.overall.bias_regression
            picture = self.plot.against_diagonal("bias", cells["model"], cells["direct"], line)
            keys = [Key("line", MUTED, words("plot.equal"))]
            keys += [Key("line", RISE, words("plot.regression"))] if line else []
            exhibits.append(self._exhibit("bias", picture, keys))
        exhibits.extend(self._paired("shrinkage", self.figures.areas.latest, "direct", "model"))
        if shrinkage := self.found.shrinkage:
            text += " " + words("report.shrinkage", percent=words.number(100 * shrinkage.ratio))
        return Section(words("report_section.agreement"), text, (), [self._brown()], exhibits)

    def _brown(self) -> Table:
        words = self.words
        spans = {"latest": self.found.latest, "all": self.found.overall}
        if len(self.figures.periods) == 1:
            del spans["all"]
        rows = []
        for test, fields in _BROWN.items():
            if test == "calibration" and self.figures.quality.benchmark.kind in NOT_ADDITIVE:
                continue
            rows.append(Row([words(f"brown.{test}.name"), *[""] * len(spans)], "group"))
            for field, decimals in [*fields.items(), ("p_value", 3)]:
                cells = [self._brown_cell(span, test, field, decimals) for span in spans.values()]
                rows.append(Row([words(f"brown.{test}.{field}"), *cells]))
        return replace(
            simple_table(words, "brown", " ".join(["diagnostic", *spans]), []), rows=rows
        )

    def _brown_cell(
        self, span: BrownDiagnostics, test: str, field: str, decimals: int | None
    ) -> str:
        value = getattr(getattr(span, test), field, None)
        if field == "p_value":
            return p_value(self.words, value)
        return self.words.number(
            value, self.figures.amounts.decimals + 1 if decimals is None else decimals
        )

    def _precision(self) -> Section:
        words, quality, latest = self.words, self.figures.quality, self.figures.areas.latest
        counts = [
            words("report.flag_count", flag=words(f"flag.{flag}"), count=number)
            for flag in FLAGS
            if (number := int((latest["flag"] == flag).sum()))
        ]
        text = [words("report.flags", counts=words.list(counts))]
        if quality.suppressed or quality.direct_withheld:
            text.append(
                words("report.withheld", count=quality.suppressed, direct=quality.direct_withheld)
            )
        tables, exhibits = [], []
        if precision := self.found.precision:
            ratio, share = 100 * precision.median_se_ratio, precision.improved_share
            text.insert(
                0, words("report.precision", ratio=words.number(ratio), share=words.number(share))
            )
            rows = [
                [words(f"head.{head}"), *(words.number(value, 1) for _, value in spread)]
                for name, head in (
                    ("direct", "direct"),
                    ("model", "model"),
                    ("estimate", "published"),
                )
                if (spread := getattr(precision, f"{name}_rse"))
            ]
            heads = "figure minimum lower_quartile median upper_quartile maximum"
            tables.append(simple_table(words, "rse", heads, rows))
        cells = _with_direct_rse(self.figures.areas.history)
        if len(cells):
            some = _thinned(cells)
            picture = self.plot.against_diagonal("rse", some["direct_rse"], some["rse"])
            exhibits.append(
                self._exhibit("rse", picture, [Key("line", MUTED, words("plot.equal"))])
            )
        exhibits.extend(self._paired("rse_by_size", _with_direct_rse(latest), "direct_rse", "rse"))
        return Section(words("report_section.precision"), " ".join(text), (), tables, exhibits)

    def _residuals(self) -> Section | None:
        words, residuals, effects = self.words, self.found.residuals, self.found.effects
        text, exhibits = "", []
        if residuals:
            moments = {
                name: words.number(getattr(residuals, name), 2)
                for name in ("mean", "sd", "skewness", "excess_kurtosis")
            }
            text = words("report.residuals", count=residuals.count, **moments)
        normal = {
            "residuals": residuals.normal_plot if residuals else [],
            "area_effects": effects.area,
            "time_effects": effects.time,
        }
        for name, points in normal.items():
            if len(points) > 1:
                exhibits.append(self._exhibit(name, self.plot.normal_plot(name, points)))
        if residuals and residuals.by_fitted:
            picture = self.plot.residual_bands(residuals.by_fitted)
            exhibits.insert(1, self._exhibit("residual_bands", picture))
        rows = [
            [
                words(f"head.{name}"),
                words.number(test.statistic, 3),
                p_value(words, test.p_randomisation),
                p_value(words, test.p_permutation),
            ]
            for name, test in self.found.autocorrelation
            if test
        ]
        tables = [
            simple_table(words, "moran", "figure moran p_analytic p_permutation", rows)
        ] * bool(rows)
        if not (exhibits or tables):
            return None
        return Section(words("report_section.residuals"), text, (), tables, exhibits)

    def _adjustment(self) -> Section:
        words, amounts = self.words, self.figures.amounts
        text, exhibits = list(benchmark_sentences(self.figures)), []
        if adjustment := self.found.adjustment:
            largest = max(-adjustment.spread.minimum, adjustment.spread.maximum)
            sizes = {
                "mean": amounts.distance(adjustment.mean_absolute),
                "largest": amounts.distance(largest),
            }
            text.append(words("report.adjustment", **sizes))
            cells = self.figures.areas.history.dropna(subset=["estimate", "model"])
            cells = cells.loc[cells["benchmarked"].fillna(False)]
            if len(cells):
                moves = cells["estimate"] - cells["model"]
                exhibits.append(
                    self._exhibit("adjustment", self.plot.histogram("adjustment", moves))
                )
                some = _thinned(cells)
                picture = self.plot.against_diagonal("benchmarked", some["model"], some["estimate"])
                exhibits.append(self._exhibit("benchmarked", picture))
        record = self.figures.quality.benchmark
        text += cost_sentences(record, words)
        tables = cost_tables(record, words)
        return Section(words("report_section.adjustment"), " ".join(text), (), tables, exhibits)

    def _waves(self) -> Section | None:
        words, waves = self.words, self.found.waves
        if not waves:
            return None
        decimals = self.figures.amounts.decimals + 1
        rows = [
            [
                words.number(wave.wave),
                words.number(wave.n),
                words.number(wave.difference, decimals, signed=True),
                words.number(wave.se, decimals),
                words.number(wave.index, 1),
            ]
            for wave in waves
        ]
        biased = [str(w.wave) for w in waves if w.se and abs(w.difference) > Z95 * w.se]
        text = [words("report.waves")]
        if biased:
            text.append(words("report.biased_waves", count=len(biased), waves=words.list(biased)))
        elif all(wave.se for wave in waves):
            text.append(words("report.no_biased_waves"))
        table = simple_table(words, "waves", "wave respondents difference se index", rows)
        return Section(words("report_section.waves"), " ".join(text), tables=[table])

    def _paired(self, name: str, areas: pd.DataFrame, direct: str, other: str) -> Iterator[Exhibit]:
        """Areas in order of their direct standard error, which a table without sample sizes has."""
        areas = areas.dropna(subset=[direct, other, "direct_se"])
        if len(areas) < 2:
            return
        by = "n" if areas["n"].gt(0).fillna(False).all() else "direct_se"
        areas = _thinned(areas.sort_values(by, ascending=by == "n", kind="stable"))
        rank = np.arange(1, len(areas) + 1)
        picture = self.plot.direct_and_published(name, rank, areas[direct], areas[other])
        label = self.words("head.model" if other == "model" else "head.published")
        keys = [
            Key("dot", FAINT, self.words("head.direct")),
            Key("dot", self.plot.colours.primary, label),
        ]
        yield self._exhibit(name, picture, keys, by=self.words(f"plot.by_{by}"))

    def _exhibit(
        self, name: str, picture: Picture, keys: list[Key] | None = None, **values: str
    ) -> Exhibit:
        period = self.words.period(self.figures.period, "short")
        about = self.words(f"plot.{name}.about", period=period, **values)
        return Exhibit(self.words(f"plot.{name}.title"), about, [Strip(picture)], keys or [])


def _with_direct_rse(cells: pd.DataFrame) -> pd.DataFrame:
    cells = cells.loc[(cells["direct"].abs() > 0) & (cells["direct_se"] > 0) & cells["rse"].notna()]
    direct_rse = 100 * cells["direct_se"] / cells["direct"].abs()
    # The RSE of one figure near zero would flatten all the others.
    return cells.assign(direct_rse=direct_rse.clip(upper=100), rse=cells["rse"].clip(upper=100))


def _thinned(cells: pd.DataFrame) -> pd.DataFrame:
    """More dots than this only blot a small chart. The draw is the same in every run."""
    if len(cells) <= _MOST_POINTS:
        return cells
    return cells.iloc[np.sort(np.random.default_rng(0).choice(len(cells), _MOST_POINTS, False))]
