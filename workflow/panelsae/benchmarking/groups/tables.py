"""The tables of an indicator's groups: for each group, those that the indicator itself has."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from panelsae.arrays import Flags, Floats, divide
from panelsae.artifacts.benchmarking import BenchmarkNote, BenchmarkRecord
from panelsae.artifacts.groups import (
    GROUP,
    Finest,
    FinestGroups,
    GroupRecord,
    GroupResults,
    stacked,
    with_series_keys,
)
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
Columns = dict[str, NDArray[Any]]
TABLE_OF = {"area": "estimates", "province": "provinces", "whole": "totals"}
_COUNTS = ("n", "households")
_OF_SAMPLE = (*_COUNTS, "dominance", "direct", "variance")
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
    described = {name: describer.table(margins, level) for level, name in TABLE_OF.items()}
    results = _results(found.finest, margins, described, inputs.ungrouped.record, record)
    return results, found.finest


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

    described = {
        name: remainder_columns(inner.tables[name], around.tables[name] if around else None)
        for name in TABLE_OF.values()
    }
    margins = {each: _margin_levels(finest, each) for each in inner.record.crossing.margins}
    record = (around or inner).record.model_copy(update={"model": None, "notes": []})
    return _results(finest, margins, described, benchmark, record), finest


def _margin_levels(finest: Finest, margin: Margin) -> Levels:
    return {level: margin_figures(x.figures, x.shares, margin) for level, x in finest.items()}


def _results(
    finest: Finest,
    margins: Mapping[Margin, Levels],
    described: Mapping[str, pd.DataFrame],
    benchmark: BenchmarkRecord,
    record: GroupRecord,
) -> GroupResults:
    """`described` has the sample and the model behind the figures, margin after margin."""
    tables: dict[str, pd.DataFrame] = {}
    for level, name in TABLE_OF.items():
        figures, keys = stacked(margins, level)
        keys = keys.drop(columns="whole", errors="ignore")
        found = levels_and_changes({level: figures}, benchmark.kind, benchmark.interval)
        tables |= {each: with_series_keys(table, keys) for each, table in found.items()}
        tables[name] = described[name].assign(**tables[name])
    gaps = _gaps(finest, margins, record.crossing)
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
        rows = dict(iter(inputs.direct.groupby(["level", *GROUP])))
        self._samples: dict[tuple[Margin, str], dict[str, Floats]] = {}
        for margin, level in product(inputs.sample.crossing.margins, TABLE_OF):
            own = rows.get((level, margin.breakdown, margin.group), inputs.direct[:0])
            grid = replace(inputs.grids[level], groups=None, level="code")
            found_columns = grid.columns(own, *_OF_SAMPLE)
            self._samples[margin, level] = dict(zip(_OF_SAMPLE, found_columns, strict=True))

    def with_design_errors(self, margin: Margin, levels: Levels) -> Levels:
        """A figure that is the survey's own has the design's standard error."""
        changed = dict(levels)
        for level in ("province", "whole"):
            figures = levels[level].figures
            design = np.sqrt(self._samples[margin, level]["variance"])
            is_own = self._is_surveyed(margin, level, levels[level]) & (design > 0)
            factor = np.where(is_own, divide(design, figures.se, otherwise=1.0), 1)
            changed[level] = replace(
                levels[level], figures=figures.rescaled(figures.estimate, factor)
            )
        return changed

    def table(self, margins: Mapping[Margin, Levels], level: str) -> pd.DataFrame:
        parts = [self._columns(margin, level, levels[level]) for margin, levels in margins.items()]
        table = pd.DataFrame(
            {name: np.concat([part[name].ravel() for part in parts]) for name in parts[0]}
        )
        return table.astype(dict.fromkeys(_COUNTS, "Int64"))

    def _columns(self, margin: Margin, level: str, figures: LevelFigures) -> Columns:
        sample = self._samples[margin, level]
        columns: Columns = {name: np.nan_to_num(sample[name]) for name in _COUNTS}
        columns["dominance"] = sample["dominance"]
        if level == "area":
            return columns | self._of_areas(margin)
        if level == "whole":
            return columns
        official = self._found.targets.official[..., list(margin.cells)].all(axis=2)
        official = np.broadcast_to(official, figures.counts.shape)
        sources = {
            "none": np.isnan(figures.figures.estimate),
            "official": official & (self._inputs.ungrouped.record.span == "period"),
            "survey": self._is_surveyed(margin, level, figures),
        }
        return columns | {"source": np.select(list(sources.values()), list(sources), "model")}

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

    def _of_areas(self, margin: Margin) -> Columns:
        inputs, found, cells = self._inputs, self._found, list(margin.cells)
        weights = margin_weights(found.finest["area"].shares, margin)
        model, block = summed(inputs.fit.prediction, margin, weights), found.blocks.province_of
        sample, nesting, periods = self._samples[margin, "area"], inputs.nesting, weights.shape[1]
        return {
            "province": nesting.provinces.places.to_numpy()[nesting.province_of].repeat(periods),
            "block": found.blocks.provinces.places.to_numpy()[block].repeat(periods),
            "sampled": ~np.isnan(sample["direct"]),
            "direct": sample["direct"],
            "direct_se": np.sqrt(sample["variance"]),
            "model": model.estimate,
            "model_se": model.se,
            "benchmarked": inputs.members,
            "own_weight": inputs.by_group(inputs.fit.own_weight)[..., cells].max(axis=2),
            "targeted": self._targeted[block],
            "pooled": self._pooled[block][..., cells].all(axis=2),
        }

    def _is_surveyed(self, margin: Margin, level: str, figures: LevelFigures) -> Flags:
        """A margin that cuts through a pool of small groups is partly the model's."""
        inside = np.isin(np.arange(self._pooled.shape[2]), margin.cells)
        cuts = self._pooled[..., inside].any(axis=2) & self._pooled[..., ~inside].any(axis=2)
        stated = self._targeted & ~cuts & (self._inputs.ungrouped.record.span == "period")
        if level != self._found.blocks.provinces.level:
            stated = np.asarray(stated.all(axis=0, keepdims=True) & (level == "whole"))
        gap = np.abs(figures.figures.estimate - self._samples[margin, level]["direct"])
        return np.asarray(stated & (gap <= _AS_STATED * figures.figures.se))
