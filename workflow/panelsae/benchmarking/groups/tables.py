"""The tables of an indicator's groups: for each group, those that the indicator itself has."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from panelsae.arrays import Flags, Floats, divide
from panelsae.artifacts.benchmarking import BenchmarkNote, BenchmarkRecord
from panelsae.artifacts.groups import GROUP, Finest, FinestGroups, GroupRecord, GroupResults
from panelsae.artifacts.level_figures import LevelFigures
from panelsae.benchmarking.groups.inputs import GroupInputs
from panelsae.benchmarking.groups.margins import gap_table, margin_figures, margin_weights, summed
from panelsae.benchmarking.groups.reconciling import Reconciled, reconcile
from panelsae.benchmarking.method import cell_note
from panelsae.benchmarking.nested import remainder_columns, remainder_figures
from panelsae.benchmarking.tables import levels_and_changes
from panelsae.crossing import Crossing, Margin
from panelsae.intervals import with_intervals

Levels = Mapping[str, LevelFigures]
TABLE_OF = {"area": "estimates", "province": "provinces", "whole": "totals"}
# A figure within this share of a standard error of its target is that target.
_AS_STATED = 0.05


def benchmark_groups(inputs: GroupInputs) -> tuple[GroupResults, Finest]:
    found, crossing = reconcile(inputs), inputs.sample.crossing
    describer = _Describer(inputs, found)
    margins = {
        margin: describer.with_design_errors(margin, _margin_levels(found.finest, margin))
        for margin in crossing.margins
    }
    denominators = "weights" if inputs.denominators is None else "table"
    record = GroupRecord.model_validate(
        {
            "crossing": crossing,
            "model": inputs.fit.model,
            "ungrouped": inputs.sample.ungrouped,
            "denominators": "within" if inputs.outer else denominators,
            "notes": describer.notes(),
        }
    )
    return _results(
        found.finest, margins, describer.columns, inputs.ungrouped.record, record
    ), found.finest


def remainder_groups(
    of: tuple[GroupResults, Finest],
    outer: tuple[GroupResults, Finest] | None,
    benchmark: BenchmarkRecord,
) -> tuple[GroupResults, Finest]:
    """`benchmark` is the remainder's own record."""
    (inner, inner_finest), (around, around_finest) = of, outer or (None, None)
    finest = {
        level: FinestGroups(
            remainder_figures(
                each.figures, around_finest[level].figures if around_finest else None
            ),
            (around_finest or inner_finest)[level].shares,
        )
        for level, each in inner_finest.items()
    }

    def columns(margin: Margin, level: str, figures: LevelFigures) -> pd.DataFrame:
        name = TABLE_OF[level]
        return remainder_columns(
            inner.of(margin)[name], around.of(margin)[name] if around else None
        )

    margins = {each: _margin_levels(finest, each) for each in inner.record.crossing.margins}
    record = (around or inner).record.model_copy(update={"model": None, "notes": []})
    return _results(finest, margins, columns, benchmark, record), finest


def _margin_levels(finest: Finest, margin: Margin) -> Levels:
    return {level: margin_figures(x.figures, x.shares, margin) for level, x in finest.items()}


def _results(
    finest: Finest,
    margins: Mapping[Margin, Levels],
    columns: Callable[[Margin, str, LevelFigures], pd.DataFrame],
    benchmark: BenchmarkRecord,
    record: GroupRecord,
) -> GroupResults:
    """`columns` describe the sample and the model behind a margin's figures."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for margin, levels in margins.items():
        tables = levels_and_changes(levels, benchmark.kind, benchmark.interval)
        for level, name in TABLE_OF.items():
            tables[name] = columns(margin, level, levels[level]).assign(**tables[name])
        for name, table in tables.items():
            parts.setdefault(name, []).append(
                table.assign(breakdown=margin.breakdown, group=margin.group)
            )
    gaps = _gaps(finest, margins, record.crossing)
    tables = {name: pd.concat(each, ignore_index=True) for name, each in parts.items()}
    return GroupResults(tables | {"gaps": with_intervals(gaps, benchmark.kind)}, margins, record)


def _gaps(finest: Finest, margins: Mapping[Margin, Levels], crossing: Crossing) -> pd.DataFrame:
    keys = ["level", "code", "period", "breakdown", "group", "base_group"]
    tables = [pd.DataFrame(columns=keys, dtype="str").assign(change=np.nan, se=np.nan)]
    for level, each in finest.items():
        figures = {margin: levels[level].figures for margin, levels in margins.items()}
        tables += gap_table(each.figures.figures, each.shares, crossing.gaps, figures)
    return pd.concat(tables, ignore_index=True)


class _Describer:
    """What lies behind each published group: its sample, its model and its target."""

    def __init__(self, inputs: GroupInputs, found: Reconciled) -> None:
        self._inputs, self._found, targets = inputs, found, found.targets
        self._targeted = ~np.asarray(np.isnan(targets.figures).all(axis=2))
        self._sampled = inputs.surveyed(found.blocks.provinces.level, "n") > 0
        self._pooled = targets.pooled & self._sampled
        self._rows = {
            keys: rows.rename(columns={"code": keys[0]})
            for keys, rows in inputs.direct.groupby(["level", *GROUP])
        }

    def with_design_errors(self, margin: Margin, levels: Levels) -> Levels:
        """A figure that is the survey's own has the design's standard error."""
        changed = dict(levels)
        for level in ("province", "whole"):
            figures = levels[level].figures
            design = np.sqrt(self._direct(margin, level, "variance"))
            is_own = self._is_surveyed(margin, level, levels[level]) & (design > 0)
            factor = np.where(is_own, divide(design, figures.se, otherwise=1.0), 1)
            changed[level] = replace(
                levels[level], figures=figures.rescaled(figures.estimate, factor)
            )
        return changed

    def columns(self, margin: Margin, level: str, figures: LevelFigures) -> pd.DataFrame:
        counts = {x: np.nan_to_num(self._direct(margin, level, x)) for x in ("n", "households")}
        table = figures.figures.grid.table(
            **counts, dominance=self._direct(margin, level, "dominance")
        )
        table = table.astype(dict.fromkeys(counts, "Int64"))
        if level == "area":
            return self._of_areas(margin, table)
        if level == "whole":
            return table.drop(columns="whole")
        official = self._found.targets.official[..., list(margin.cells)].all(axis=2)
        official = np.broadcast_to(official, figures.counts.shape)
        sources = {
            "none": np.isnan(figures.figures.estimate),
            "official": official & (self._inputs.ungrouped.record.span == "period"),
            "survey": self._is_surveyed(margin, level, figures),
        }
        source = np.select(list(sources.values()), list(sources), "model")
        return table.assign(source=source.ravel()).astype({"source": "str"})

    def notes(self) -> list[BenchmarkNote]:
        inputs, found = self._inputs, self._found
        grid, notes = replace(found.blocks.provinces, groups=None), list[BenchmarkNote]()
        if inputs.ungrouped.record.method != "none":
            text = "The survey has no usable figures by group here, so the groups keep the model's"
            notes += cell_note("no_group_figures", text, grid, ~self._targeted)
        text = "The smallest groups are benchmarked together here, to protect their respondents"
        notes += cell_note("groups_pooled", text, grid, np.asarray(self._pooled.any(axis=2)))
        published = inputs.by_group(found.finest[grid.level].figures.figures.estimate)
        moved = found.targets.official & ~np.isclose(published, found.targets.figures, 1e-3, 1e-3)
        text = (
            "The official figures by group were moved here, to add up to the figure for all groups"
        )
        if inputs.ungrouped.record.span == "period":
            notes += cell_note("official_groups_moved", text, grid, np.asarray(moved.any(axis=2)))
        return notes

    def _of_areas(self, margin: Margin, table: pd.DataFrame) -> pd.DataFrame:
        inputs, found, cells = self._inputs, self._found, list(margin.cells)
        weights = margin_weights(found.finest["area"].shares, margin)
        model, block = summed(inputs.fit.prediction, margin, weights), found.blocks.province_of
        columns = {
            "sampled": ~np.isnan(self._direct(margin, "area", "direct")),
            "direct": self._direct(margin, "area", "direct"),
            "direct_se": np.sqrt(self._direct(margin, "area", "variance")),
            "model": model.estimate,
            "model_se": model.se,
            "benchmarked": inputs.members,
            "own_weight": inputs.by_group(inputs.fit.own_weight)[..., cells].max(axis=2),
            "targeted": self._targeted[block],
            "pooled": self._pooled[block][..., cells].all(axis=2),
        }
        periods, nesting = weights.shape[1], inputs.nesting
        return table.assign(
            province=nesting.provinces.places[nesting.province_of].repeat(periods),
            block=found.blocks.provinces.places[block].repeat(periods),
            **{name: values.ravel() for name, values in columns.items()},
        )

    def _direct(self, margin: Margin, level: str, column: str) -> Floats:
        rows = self._rows.get((level, margin.breakdown, margin.group))
        return replace(self._inputs.grids[level], groups=None).values(rows, column)

    def _is_surveyed(self, margin: Margin, level: str, figures: LevelFigures) -> Flags:
        """A margin that cuts through a pool of small groups is partly the model's."""
        inside = np.isin(np.arange(self._pooled.shape[2]), margin.cells)
        cuts = self._pooled[..., inside].any(axis=2) & self._pooled[..., ~inside].any(axis=2)
        stated = self._targeted & ~cuts & (self._inputs.ungrouped.record.span == "period")
        if level != self._found.blocks.provinces.level:
            stated = np.asarray(stated.all(axis=0, keepdims=True) & (level == "whole"))
        gap = np.abs(figures.figures.estimate - self._direct(margin, level, "direct"))
        return np.asarray(stated & (gap <= _AS_STATED * figures.figures.se))
