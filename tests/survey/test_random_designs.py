"""From raw files to direct estimates, against the textbook, over random designs and filters."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from panelsae.config.survey import DesignSettings, DirectSettings, Measure
from tests.survey.whole_design import AREAS, MEMBERS, estimated, of_place, raw_survey, textbook

PERIODS = ("2021Q1", "2021Q2")
KNOWN = {11: 9000.0, 12: 14000.0, 21: 7000.0, 22: 20000.0}
DESIGNS = st.fixed_dictionaries(
    {
        "seed": st.integers(0, 10_000),
        "strata": st.sampled_from(["stratum", "area", "province", "none"]),
        "cluster": st.sampled_from(["psu", "household", "person"]),
        "oldest": st.sampled_from([32, 40, 99]),
        "filter": st.sampled_from(["keep", "among"]),
        "zero_weights": st.booleans(),
        "fpc": st.sampled_from(["count", "fraction", None]),
        "single_psu": st.sampled_from(["adjust", "certainty"]),
        "kind": st.sampled_from(["rate", "mean"]),
        "estimator": st.sampled_from(["ratio", "horvitz_thompson"]),
    }
)


def with_design(table, design):
    """The columns stratum, cluster, population and f, as the drawn design means them."""
    strata = {"stratum": table.h, "area": table.district, "province": table.district // 10}
    clusters = {"psu": table.k, "household": table.dwelling, "person": table.index}
    table = table.assign(s=strata.get(design["strata"], 0), c=clusters[design["cluster"]])
    sampled = table.groupby("s")["c"].transform("nunique")
    table["population"] = sampled + (table["s"] + 2) % 5 * 3
    table["f"] = sampled / table["population"] * bool(design["fpc"])
    if design["zero_weights"]:
        table.loc[(table.k % 4 == 1) | (table.index % 7 == 3), "w"] = 0
    return table


def by_the_product(folder, tables, design):
    young, is_rate = f"age <= {design['oldest']}", design["kind"] == "rate"
    by_keep, fixed = design["filter"] == "keep", design["estimator"] != "ratio"
    variables = {
        "stratum": "h" if design["strata"] == "stratum" else None,
        "psu": "k" if design["cluster"] == "psu" else None,
        "household": None if design["cluster"] == "person" else "dwelling",
        "fpc": {"count": "population", "fraction": "f"}.get(design["fpc"]),
    }
    measure = Measure(
        kind=design["kind"],
        variable="unemployed" if is_rate else "income",
        among="labour_force" if by_keep else f"labour_force and {young}",
    )
    stand_in = {} if design["strata"] == "stratum" else {"strata": design["strata"]}
    return estimated(
        folder,
        tables,
        measure,
        DesignSettings(single_psu=design["single_psu"], **stand_in),
        DirectSettings(estimator=design["estimator"]),
        AREAS[["area"]].assign(denominator=list(KNOWN.values())) if fixed else None,
        variables=variables,
        keep=young if by_keep else None,
    )


def counted(table, design):
    return (table.status < 3) & (table.age <= design["oldest"]) & (table.w > 0)


def check_design(folder, design):
    """Returns the number of variances that were compared."""
    tables = {p: with_design(t, design) for p, t in raw_survey(design["seed"], PERIODS).items()}
    result, compared = by_the_product(folder, tables, design), 0
    for (level, code), members in MEMBERS.items():
        found, pairs = of_place(result, level, code)
        deviations = []
        for period, table in tables.items():
            counts = counted(table, design) & table.district.isin(members)
            assert (period in found.index) == counts.any()
            if not counts.any():
                continue
            y = 100.0 * (table.status == 2) if design["kind"] == "rate" else table.pay
            known = sum(KNOWN[each] for each in table.district[counts].unique())
            estimate, scaled = textbook(
                table,
                y,
                counts,
                table.s,
                table.c,
                table.f,
                lone=design["single_psu"] == "adjust",
                known=known if design["estimator"] != "ratio" else None,
            )
            row, variance = found.loc[period], (scaled**2).sum()
            assert (row.n, row.direct) == (counts.sum(), pytest.approx(estimate, rel=1e-10))
            if table.c[counts].nunique() > 1 and variance > 1e-12:
                assert row.variance == pytest.approx(variance, rel=1e-9)
                deviations.append(scaled)
            else:
                assert row.variance > 0 if level == "province" else not row.variance > 0
        if len(deviations) == 2 and design["cluster"] != "person":
            expected = pd.concat(deviations, axis=1).prod(axis=1, skipna=False).sum()
            assert pairs.covariance.sum() == pytest.approx(expected, rel=1e-8, abs=1e-8)
        compared += len(deviations)
    return compared


@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(DESIGNS)
def test_estimates_variances_and_covariances_are_the_textbooks(tmp_path_factory, design):
    tables = [with_design(t, design) for t in raw_survey(design["seed"], PERIODS).values()]
    assume(np.min([counted(table, design).sum() for table in tables]) >= 10)
    assume(check_design(tmp_path_factory.mktemp("design"), design))
