"""Whatever the sample and the model give, the labour market adds up."""

import os

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from panelsae.benchmarking.groups.raking import whole_numbers
from panelsae.benchmarking.groups.reconciling import reconcile
from panelsae.benchmarking.nested import remainder_figures
from panelsae.crossing import Crossing
from tests.groups.made_up import SEX_BY_AGE, benchmarked, group_inputs, random_cells

EXAMPLES = int(os.environ.get("PANELSAE_EXAMPLES", "15"))
CROSSINGS = [
    SEX_BY_AGE,
    Crossing.of({"age": ["young", "prime", "other"]}),
    Crossing.of({"a": ["b"]}),
]
SETTINGS = ["ratio", "difference", "optimal", "none", {"level": "total"}, {"span": "year"}]


@settings(max_examples=EXAMPLES, deadline=None, derandomize=True, database=None)
@given(
    seed=st.integers(0, 10**6),
    provinces=st.lists(st.integers(1, 5), min_size=1, max_size=3),
    periods=st.integers(1, 5),
    crossing=st.sampled_from(CROSSINGS),
    size=st.sampled_from([60, 8, 1]),
    empty=st.sampled_from([0.3, 0, 0.7]),
    level=st.sampled_from([0.2, 0.01, 0.97]),
    benchmark=st.sampled_from(SETTINGS),
)
def test_every_identity_holds(seed, level, benchmark, **shape):
    rng = np.random.default_rng(seed)
    persons = random_cells(rng, **shape)
    active = persons.among_the_cases(rng, level)
    participation = benchmarked(rng, persons, benchmark, whole_persons=True)
    unemployment = benchmarked(rng, active, benchmark, 20, outer=participation)
    inputs = group_inputs(rng, persons, participation, whole_persons=True)
    outer = reconcile(inputs).finest
    inner = reconcile(group_inputs(rng, active, unemployment, 20, outer=outer)).finest

    for at in ("area", "province", "whole"):
        wholes = _market(participation.levels[at], unemployment.levels[at])
        groups = _market(outer[at].figures, inner[at].figures)
        for whole, parts in zip(wholes, groups, strict=True):
            counts, sizes, mass = (inputs.by_group(each).sum(axis=2) for each in _sums(parts))
            assert_array_equal(counts, _sums(whole)[0])
            assert_array_equal(sizes, _sums(whole)[1])
            assert_allclose(mass, _sums(whole)[2], rtol=1e-9, atol=1e-6)

    if benchmark != "none":
        levels = [_market(outer[at].figures, inner[at].figures) for at in outer]
        for areas, provinces, total in zip(*levels, strict=True):
            for low, middle, high in zip(*map(_sums, (areas, provinces, total)), strict=True):
                assert_allclose(inputs.nesting.sum(low), middle, rtol=1e-9, atol=1e-6)
                # A province without any sample has no denominator, and then the total has none.
                known = ~np.isnan(total.counts[0])
                assert_allclose(middle.sum(axis=0)[known], high[0, known], rtol=1e-9, atol=1e-6)


def _market(participation, unemployment):
    """The four rates of one level, once the three states are seen to make the population."""
    employment = remainder_figures(unemployment, participation)
    inactivity = remainder_figures(participation, None)
    states = sum(_sums(each)[0] for each in (employment, unemployment, inactivity))
    assert_array_equal(states, _sums(participation)[1])
    assert_array_equal(_sums(unemployment)[1], _sums(participation)[0])
    rates = participation, unemployment, employment, inactivity
    for each in rates:
        counts, sizes, _ = _sums(each)
        rate, se = each.figures.estimate, each.figures.se
        assert ((counts >= 0) & (counts <= sizes) & (counts % 1 == 0)).all()
        assert ((rate >= 0) & (rate <= 100 + 1e-12) & (se >= 0))[sizes > 0].all()
    return rates


def _sums(level):
    sizes = level.denominators.estimate
    return [
        np.nan_to_num(each) for each in (level.counts, sizes, sizes * level.figures.estimate / 100)
    ]


@given(st.integers(0, 10**6))
@settings(max_examples=20, deadline=None, derandomize=True, database=None)
def test_rounding_moves_no_group_by_a_person_and_no_province_by_two(seed):
    rng = np.random.default_rng(seed)
    quotas = rng.dirichlet([1, 5, 0.2], (60, 2)) * rng.integers(0, 50, (60, 2, 1))
    counts = whole_numbers(quotas, quotas.sum(axis=2).round(), np.zeros(60, int))
    assert_array_equal(counts.sum(axis=2), quotas.sum(axis=2).round())
    assert np.abs(counts - quotas).max() < 1
    assert np.abs((counts - quotas).sum(axis=0)).max() < 2
