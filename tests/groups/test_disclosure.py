"""No sum of withheld cells that fails the rule follows from what is published."""

from itertools import product

import numpy as np
import pytest
from scipy.linalg import null_space

from panelsae.artifacts.cell_samples import CellSamples
from panelsae.benchmarking.groups.tables import benchmark_groups
from panelsae.quality.group_disclosure import GroupDisclosure
from tests.groups.made_up import RULE, benchmarked, group_inputs, random_cells


def smallest_sum_given_back(n, sums):
    """By brute force: the fewest respondents in any sum or difference of cells that `sums` fix."""
    n, free = n.ravel(), null_space(np.array([each.ravel()[n.ravel() > 0] for each in sums], float))
    signs = np.array(list(product([0, 1, -1], repeat=len(free))))[1:]
    fixed = np.abs(signs @ free).sum(axis=1) < 1e-9
    return (np.abs(signs[fixed]) @ n[n > 0]).min(initial=10**6)


def margins(n):
    rows = [np.outer(row, np.ones(n.shape[1])) for row in np.eye(len(n))]
    return [*rows, *(np.outer(np.ones(len(n)), column) for column in np.eye(n.shape[1]))]


def can_hide(n):
    return CellSamples(n, n, 0 * n, 0 * n).can_hide(RULE)


def test_a_small_cell_that_alone_links_two_groups_is_found():
    # Every total passes; but the first area less the first group is the cell of 2.
    n = np.array([[20.0, 2, 0], [0, 15, 30]])
    assert smallest_sum_given_back(n, margins(n)) == 2
    assert not can_hide(n)


def test_what_can_be_hidden_cannot_be_solved_for():
    rng, found = np.random.default_rng(0), 0
    while found < 25:
        n = 1.0 * rng.choice([0, 0, 2, 6, 12, 30], (3, 3))
        if n.sum(axis=1).min() >= 10 and can_hide(n):
            found += 1
            assert smallest_sum_given_back(n, margins(n)) >= 10


@pytest.fixture(scope="module")
def planted():
    """One small cell in the first period; in the second, a group that is small in the province."""
    rng = np.random.default_rng(2)
    cells = random_cells(rng, provinces=(5,), size=200)
    cells.n[1, 2], cells.n[:, 7] = 2, [1, 0, 3, 0, 0]
    np.minimum(cells.cases, cells.n, out=cells.cases)
    results, _ = benchmark_groups(group_inputs(rng, cells, benchmarked(rng, cells)))
    return cells, results


def closed(planted, previous=None, **columns):
    cells, results = planted
    rows = results.tables["estimates"].assign(**columns)
    disclosure = GroupDisclosure(cells.grid, rows, rows[rows.breakdown == "sex+age"], RULE, True)
    return disclosure(rows[:0], rows[:0], previous)


def test_one_small_cell_closes_its_area_and_the_smallest_other(planted):
    n, found = planted[0].n[:, :4], closed(planted)
    cover = min((at for at in range(5) if at != 1), key=lambda at: n[at].sum())
    assert set(np.flatnonzero(found.hidden[:, 0])) == {1, cover}
    assert smallest_sum_given_back(n[[1, cover]], margins(n[:2])) >= 10
    assert not found.blanked.any()


def test_an_estimate_that_leans_on_a_small_cell_is_withheld_with_a_cover(planted):
    found = closed(planted, own_weight=0.95)
    assert found.blanked[:, 0].sum() == 2
    assert not found.exposed[:, 0].any()
    # No area can cover a group of four persons in the whole province.
    assert found.exposed[:, 1].all()


def test_a_cover_is_not_one_that_was_published_and_stays_closed(planted):
    rows = planted[1].tables["estimates"]
    largest = rows[rows.period == "2020Q1"].groupby("area").n.sum().idxmax()
    before = rows.assign(direct=rows.direct.mask(rows.area.isin(["1b", largest])))
    assert set(planted[0].grid.places[closed(planted, before).hidden[:, 0]]) == {"1b", largest}


def test_a_province_s_small_group_is_not_the_survey_s_figure_nor_its_margin_s_rest(planted):
    cells, results = planted
    provinces = results.tables["provinces"].query("breakdown == 'sex+age'")
    direct = cells.group_direct().query("level == 'province' and breakdown == 'sex+age'")
    both = provinces.merge(direct, on=["period", "group"])
    is_own = np.isclose(both.estimate, both.direct, atol=1e-6)
    assert (is_own == (both.source == "survey")).all()
    assert is_own[both.period == "2020Q1"].all()
    assert "women+older" in set(both.group[~is_own])
    assert (~is_own).sum() == 2
    assert both.n_x[~is_own].sum() >= 10
    assert [note.code for note in results.record.notes] == ["groups_pooled"]
