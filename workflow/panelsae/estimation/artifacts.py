"""What the fit stage hands on: every area and period, on the published scale."""

import pandera.pandas as pa

from panelsae.pipeline.artifact import TableArtifact, number, text

# model = regression + area_effect + time_effect + other. `regression` holds the period effects.
PREDICTIONS = TableArtifact(
    "predictions",
    pa.DataFrameSchema(
        {
            "area": text(),
            "period": text(),
            "sampled": pa.Column(bool),
            "model": number(),
            "mse": number(pa.Check.ge(0)),
            "regression": number(),
            "area_effect": number(),
            "time_effect": number(),
            "other": number(),
            # Within a province and period, two areas' errors covary by these columns' dot product.
            r"^shared_\d+$": pa.Column("float64", regex=True, required=False),
        },
        unique=["area", "period"],
    ),
)

# An area's pairs of periods, each once, the earlier first, without the MSEs. An absent pair is 0.
ERROR_COVARIANCE = TableArtifact(
    "prediction-error covariance",
    pa.DataFrameSchema(
        {"area": text(), "period": text(), "other_period": text(), "covariance": number()}
    ),
    may_be_empty=True,
)

RESIDUALS = TableArtifact(
    "residuals",
    pa.DataFrameSchema(
        {"area": text(), "period": text(), "fitted": number(), "standardised": number()}
    ),
    # A residual can be that of one household or person.
    private=True,
)
