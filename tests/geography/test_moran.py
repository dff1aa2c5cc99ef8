import json
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from panelsae.geography.moran import morans_i
from tests.shared_data import shared

PAIRS = pd.DataFrame(
    {
        "area": list("abbccdeef"),
        "neighbour": list("bacbdefae"),
        "weight": [1, 2, 1, 3, 1, 1, 4, 1, 2],
    }
)
VALUES = pd.Series([1.0, 1.5, 4.0, 9.0, 3.0, 0.5], index=list("abcdef"))


def test_matches_spdep_in_any_order():
    folder = shared("reference/spatial")
    values = pd.read_csv(folder / "direct.csv").set_index("area")["y"]
    neighbours = pd.read_csv(folder / "weights.csv")
    expected = json.loads((folder / "fit.json").read_text())["moran"]
    found = morans_i(values, neighbours)
    assert found.statistic == pytest.approx(expected.pop("I"))
    assert found.model_dump(include=set(expected)) == pytest.approx(expected)
    assert found.p_permutation == 0.001
    assert morans_i(values[::-1], neighbours[::-1]) == found


def test_against_all_orders_of_the_values():
    weights = PAIRS.pivot(index="area", columns="neighbour", values="weight").fillna(0).to_numpy()
    weights = weights / weights.sum(axis=1, keepdims=True)
    orders = np.array(list(permutations(VALUES - VALUES.mean())))
    every = np.einsum("pi,ij,pj->p", orders, weights, orders) / (orders[0] @ orders[0])
    found = morans_i(VALUES, PAIRS, permutations=4000)
    assert (found.statistic, found.expectation) == pytest.approx((every[0], every.mean()))
    assert found.variance_randomisation == pytest.approx(every.var())
    assert found.p_permutation == pytest.approx((every >= every[0]).mean(), abs=0.02)


def test_areas_without_a_value_or_a_neighbour_are_dropped():
    more_pairs = pd.DataFrame({"area": list("agh"), "neighbour": list("ghg"), "weight": 1})
    more_values = pd.Series({"g": np.nan, "h": 50.0, "i": 70.0})
    found = morans_i(pd.concat([VALUES, more_values]), pd.concat([PAIRS, more_pairs]))
    assert found == morans_i(VALUES, PAIRS)


def test_nothing_to_test():
    everyone = pd.DataFrame(permutations(VALUES.index, 2), columns=["area", "neighbour"])
    assert morans_i(VALUES, PAIRS[:0]) is None
    assert morans_i(VALUES * 0 + 0.1, PAIRS) is None
    assert morans_i(VALUES[:3], PAIRS) is None
    assert morans_i(VALUES, everyone) is None
