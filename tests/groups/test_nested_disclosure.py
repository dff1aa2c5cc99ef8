"""The rates of some parts and of their whole give the parts' sizes, which are the outer counts."""

from dataclasses import replace

import numpy as np
import pytest

from panelsae.artifacts.estimation import MODEL_PARTS
from panelsae.artifacts.quality import PreviousRelease
from panelsae.benchmarking.groups.tables import benchmark_groups
from panelsae.benchmarking.remainders import benchmarked_remainder
from panelsae.cells import CELL
from panelsae.config.quality import QualitySettings
from panelsae.crossing import Crossing
from panelsae.quality.compilation import EarlierRelease, ReleaseContext, compile_figures
from panelsae.quality.diagnostics import IndicatorResults
from tests.groups.made_up import benchmarked, group_inputs, random_cells
from tests.quality.releases import FIT

SEX = Crossing.of({"sex": ["men", "women"]})


def market(small, provinces=(4, 2)):
    """`small` indexes the cells of the first area that have three respondents."""
    rng = np.random.default_rng(1)
    persons = random_cells(rng, provinces, periods=1, crossing=SEX, size=200)
    persons.n[0, small], persons.cases[0, small] = 3, 2
    active = persons.among_the_cases(rng)
    outer = benchmarked(rng, persons, whole_persons=True)
    return rng, persons, active, outer, benchmarked(rng, active, level=20, outer=outer)


def results(figures, *, repeats=False, **more):
    """With `repeats`, the first area's model figure is its direct estimate."""
    rows = figures.estimates.copy()
    rows.loc[0, "model"] = rows.loc[0, "direct"] if repeats else rows.loc[0, "model"]
    parts = dict.fromkeys(MODEL_PARTS, 0.0) | {"regression": rows["direct"]}
    cells = rows[[*CELL, "sampled", "model"]].assign(**parts, fit=0, fitted=1.0, standardised=0.5)
    return IndicatorResults(replace(figures, estimates=rows), FIT, cells, cells, **more)


def compiled(persons, previous=None, suppress_rse=None, **indicators):
    earlier = previous and EarlierRelease(PreviousRelease(period="2020Q1", version=1), previous)
    settings = QualitySettings(suppress_rse=suppress_rse)
    context = ReleaseContext("2020Q1", persons.areas, settings, previous=earlier)
    return compile_figures(context, indicators)[0]


def empty(table, indicator, key="area"):
    rows = table[table.indicator == indicator]
    return set(rows.loc[rows.estimate.isna(), key])


def test_a_rate_is_withheld_in_the_areas_where_its_outer_rate_is():
    _, persons, _, outer, inner = market(slice(None))
    tables = compiled(
        persons, outer=results(outer, repeats=True), inner=results(inner, within="outer")
    )
    assert len(empty(tables["estimates"], "outer")) == 2
    assert empty(tables["estimates"], "inner") == empty(tables["estimates"], "outer")
    assert tables["provinces"].estimate.notna().all()


def test_the_total_s_rate_does_not_give_back_a_province_s_count():
    _, persons, _, outer, inner = market(slice(None), provinces=(1, 2))
    tables = compiled(
        persons, outer=results(outer, repeats=True), inner=results(inner, within="outer")
    )
    for name in ("outer", "inner"):
        assert empty(tables["provinces"], name, "province") == {"1"}
        assert empty(tables["totals"], name, "period") == {"2020Q1"}


@pytest.mark.parametrize(("own_weight", "areas"), [(0.95, 2), (0.2, 0)])
def test_a_rate_s_groups_are_withheld_where_its_outer_rate_s_are(own_weight, areas):
    rng, persons, active, outer, inner = market(0)
    inputs = group_inputs(rng, persons, outer, whole_persons=True)
    inputs.fit.own_weight[:] = own_weight
    groups, finest = benchmark_groups(inputs)
    within, _ = benchmark_groups(group_inputs(rng, active, inner, 20, outer=finest))
    tables = compiled(
        persons,
        outer=results(outer, groups=groups),
        inner=results(inner, groups=within, within="outer"),
    )
    assert len(empty(tables["groups"], "outer")) == areas
    assert empty(tables["groups"], "inner") == empty(tables["groups"], "outer")
    assert tables["estimates"].estimate.notna().all()


def test_areas_suppressed_for_their_rse_take_no_more_with_them_in_the_next_release():
    rng, persons, active, outer, inner = market(0)
    persons.n[1:4, 0] = persons.cases[1:4, 0] = active.cases[1:4, 0] = 0
    groups, _ = benchmark_groups(group_inputs(rng, persons, outer, whole_persons=True))
    rows = outer.estimates.assign(se=outer.estimates.se.mask(outer.estimates.index < 2, 90.0))
    indicators = {
        "outer": results(replace(outer, estimates=rows), groups=groups),
        "inner": results(inner, within="outer"),
    }
    first = compiled(persons, None, 60, **indicators)
    assert empty(first["groups"], "outer") == {"1a", "1b"}
    second = compiled(persons, first, 60, **indicators)
    for name in ("estimates", "groups", "province_groups", "total_groups"):
        assert second[name].estimate.isna().equals(first[name].estimate.isna()), name


def test_a_remainder_that_happens_to_equal_a_small_sample_s_figure_does_not_say_so():
    # Its two rates give it back, and a suppression would tell that it is the sample's.
    _, persons, _, outer, inner = market(slice(None))
    left = benchmarked_remainder(inner, outer)
    tables = compiled(
        persons,
        outer=results(outer),
        inner=results(inner, within="outer"),
        left=results(left, repeats=True, of="inner", within="outer"),
    )
    assert tables["estimates"].estimate.notna().all()
    assert tables["estimates"].query("area == '1a'").direct.isna().all()
