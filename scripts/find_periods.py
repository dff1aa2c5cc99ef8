"""No rule runs this: the plan does, for a file whose name does not tell its periods."""

from panelsae.cleaning.placement import periods_in
from panelsae.config.microdata import RawFile
from panelsae.config.tables import TableFile
from panelsae.periods import Frequency
from panelsae.reading.tables import Column, read_table


def run(source: RawFile | TableFile, frequency: Frequency | None) -> list[str]:
    if isinstance(source, RawFile):
        return periods_in(source, frequency)
    columns = [Column("area", "code", False, True), Column("period", "period", required=False)]
    rows = read_table(source, columns, frequency=frequency)
    return sorted(rows["period"].unique()) if "period" in rows else []
