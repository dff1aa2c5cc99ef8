import pandas as pd

from panelsae.config.quality import DisclosureRule, QualitySettings


def test_each_limit_withholds_alone_and_what_is_unknown_does_not():
    rows = [
        (10, 3, 0.7, False),
        (9, 9, 0.2, True),
        (20, 2, 0.5, True),
        (200, 80, 0.71, True),
        (0, 0, None, False),
        (None, None, None, False),
        (None, 1, None, True),
    ]
    table = pd.DataFrame(rows, columns=["n", "households", "dominance", "withheld"])
    table = table.astype({"n": "Int64", "households": "Int64"})
    rule = QualitySettings().disclosure
    assert list(rule.withholds(table)) == list(table["withheld"])
    assert list(table.index[rule.withholds(table[["n"]])]) == [1]
    assert not DisclosureRule().withholds(table).any()
