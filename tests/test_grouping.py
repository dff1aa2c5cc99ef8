import numpy as np
import pandas as pd
import pytest

from panelsae.grouping import Grouping, Runs


@pytest.mark.parametrize("order", ["runs", "shuffled"])
@pytest.mark.parametrize("text", ["str", "string", "category", object])
def test_groups_are_those_of_pandas_in_any_order_of_the_rows(order, text):
    rng = np.random.default_rng(1)
    keys = pd.DataFrame(
        {"area": rng.choice(["10", "2", "b"], 60), "psu": rng.choice([-(2**63), 5, 2**62], 60)}
    )
    table = keys.loc[keys.index.repeat(rng.integers(1, 6, 60))].astype({"area": text})
    if order == "shuffled":
        table = table.sample(frac=1, random_state=2)
    table = table.reset_index(drop=True).assign(y=rng.normal(size=len(table)))
    table["gaps"] = table["y"].where((table["y"] > 0) & (table["psu"] != 5))
    groups = Grouping(table["area"].array, table["psu"].to_numpy())
    expected = table.reset_index().groupby(["area", "psu"])
    np.testing.assert_array_equal(groups.numbers, expected.ngroup())
    np.testing.assert_array_equal(groups.first, expected["index"].min())
    np.testing.assert_array_equal(groups.sizes, expected.size())
    np.testing.assert_allclose(groups.sums(table["y"].to_numpy()), expected["y"].sum())
    extremes = groups.extremes(table["gaps"].to_numpy())
    np.testing.assert_array_equal(extremes, [expected["gaps"].min(), expected["gaps"].max()])


@pytest.mark.parametrize("text", ["str", "string"])
def test_a_missing_key_joins_no_neighbour(text):
    runs = Runs(pd.array(["a", "a", None, "a", "b"], text))
    assert runs.starts.tolist() == [0, 2, 3, 4]


def test_no_rows_make_no_groups():
    groups = Grouping(np.array([], int), pd.array([], "str"))
    assert len(groups.numbers) == len(groups.first) == len(groups.sums(np.array([]))) == 0
