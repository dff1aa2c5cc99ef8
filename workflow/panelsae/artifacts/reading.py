"""A project's own tables, once read."""

import pandera.pandas as pa

from panelsae.artifacts.schemas import TableArtifact, number, text

# Further levels add columns, which regions.py names.
AREAS = TableArtifact(
    "areas",
    pa.DataFrameSchema(
        {
            "area": text(),
            "name": text(),
            "province": text(),
            "province_name": text(),
            "lon": number(nullable=True, required=False),
            "lat": number(nullable=True, required=False),
        },
        unique=["area"],
    ),
)

# The other columns are covariates: floats, or text for categories. Only those in use need be whole.
AUXILIARY = TableArtifact(
    "auxiliary", pa.DataFrameSchema({"area": text(), "period": text(required=False)})
)
