"""Where the person records are, and what their columns mean."""

import re
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from panelsae.config.base import PeriodLabel, ProjectFile, Settings
from panelsae.config.replicates import ReplicateSettings
from panelsae.config.survey import DesignSettings, Measure
from panelsae.config.tables import ReadSettings
from panelsae.errors import listing
from panelsae.periods import parse_period, round_of

IDENTIFIERS = ("stratum", "psu", "household", "person", "unit", "rotation_group", "panel")
PERIOD_PARTS = ("period", "year", "half", "quarter", "month")
# These place a record in its area and period, and are not among the cleaned variables.
PLACING = ("subarea", *PERIOD_PARTS)
# The cleaned variables that describe the sample, and that the survey stages use unasked.
DESIGN = ("area", "weight", *IDENTIFIERS, "wave", "fpc")


def _round_label(text: str) -> str:
    parse_period(text)
    return round_of(text)


# A period's label, except that a month stays a month.
RoundLabel = Annotated[str, AfterValidator(_round_label)]


class Join(Settings):
    """Files of households, weights or the like, whose columns are added to each person's."""

    files: str = Field(min_length=1, description="A path, written as for the persons' `files`.")
    keys: list[str] = Field(
        min_length=1,
        description="The columns, in both files, that find a person's row in this one.",
    )
    unmatched: Literal["stop", "leave_out", "keep"] = Field(
        default="stop",
        description="For persons without a row: `leave_out` counts them as left out, and `keep` "
        "gives them missing values.",
    )
    repeated: Literal["stop", "first"] = Field(
        default="stop", description="For keys that are in several rows: `first` takes the first."
    )
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read the files.")

    @field_validator("keys", mode="before")
    @classmethod
    def _accept_one_key(cls, given: Any) -> Any:
        return [given] if isinstance(given, str) else given


class Layout(Settings):
    """The files of one questionnaire layout."""

    files: str = Field(
        min_length=1,
        description="A path, in which {period}, or {year} with {quarter}, {half} or {month}, "
        "stands for each file's period, and * for any text.",
    )
    variables: dict[str, str | list[str]] = Field(
        description="Our name: a column, or an expression. `area` and `weight` are required. "
        "An identifier such as `household` may be a list of columns. `fpc` is the number of PSUs "
        "in the stratum's population, or its sampling fraction."
    )
    keep: str | None = Field(
        default=None,
        description="A condition: the records to use. The others are counted as left out, and "
        "their PSUs stay in the design.",
    )
    pooled_weights: Literal["average", "sum"] | None = Field(
        default=None,
        description="For a period of several shorter rounds, such as months: `average` if each "
        "round's weights add up to the population, `sum` if they do so together. "
        "Default: sum, with a warning.",
    )
    period: RoundLabel | None = Field(
        default=None, description="The period of files whose names and columns give none."
    )
    first: PeriodLabel | None = Field(
        default=None, description="The first period with this layout."
    )
    last: PeriodLabel | None = Field(default=None, description="The last period with this layout.")
    psu_within: Literal["auto", "area", "stratum"] = Field(
        default="auto",
        description="Whether an area's PSU numbers are unique, or start again in each stratum. "
        "This decides how a household is recognised in another period.",
    )
    read: ReadSettings = Field(default_factory=ReadSettings, description="How to read the files.")
    join: list[Join] = Field(default=[], description="Further files of each period.")
    replicates: ReplicateSettings | None = Field(default=None, description="Replicate weights.")

    @model_validator(mode="after")
    def _check_variables(self) -> Self:
        if self.replicates and "fpc" in self.variables:
            raise ValueError("`fpc` has no effect beside `replicates`; put it in their `scale`")
        if absent := [name for name in ("area", "weight") if name not in self.variables]:
            raise ValueError(f"variables must give {' and '.join(absent)}")
        for name, source in self.variables.items():
            if not re.fullmatch(r"[^\W\d]\w*", name):
                raise ValueError(f"the variable '{name}' needs a name of letters, digits and _")
            if isinstance(source, list) and (name not in IDENTIFIERS or not source):
                raise ValueError(
                    f"the variable '{name}' must be one column or expression; "
                    f"only {listing(IDENTIFIERS)} take a list, of at least one"
                )
        return self

    @property
    def gives_periods(self) -> bool:
        """Whether the variables say which period each record belongs to."""
        return any(part in self.variables for part in PERIOD_PARTS)


class RecordNeeds(Settings):
    """What the indicators and the design ask of the cleaned records, beyond a layout's variables.

    conditions: those of `among` that are more than a variable's name. Each becomes a column.
    weights: the indicators' own weights, where they are averaged over rounds as `weight` is.
    """

    conditions: Sequence[str] = ()
    weights: Sequence[str] = ()
    negative_weights: bool = False

    @classmethod
    def of(
        cls,
        measures: Iterable[Measure],
        design: DesignSettings,
        layouts: Iterable[Layout],
        groups: Iterable[str] = (),
    ) -> Self:
        measures = [*measures, *(Measure(among=condition) for condition in groups)]
        averages = any(layout.pooled_weights == "average" for layout in layouts)
        return cls(
            conditions=sorted({each.condition for each in measures if each.condition}),
            weights=sorted({each.weight for each in measures if averages} - {"weight"}),
            negative_weights=design.negative_weights,
        )


class RawFile(Settings):
    """A file of person records, as found for one period.

    `named` is the period that its name or layout states. A file that is `shared` among periods
    gives each of them the records that its columns place there. `round` is the span in its name
    as written, such as 2021M02, which may be shorter than the period.
    `joined` has the files of each of the layout's joins.
    """

    file: ProjectFile
    layout: Layout
    named: str | None = None
    shared: bool = False
    round: str | None = None
    joined: list[list[ProjectFile]] = Field(default_factory=list)
