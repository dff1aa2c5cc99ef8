"""The survey's design, and what an indicator measures in it."""

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, field_validator, model_validator

from panelsae.config.base import Settings
from panelsae.config.scalars import switch_or_number
from panelsae.config.tables import TableFile

Kind = Literal["rate", "mean", "total", "gini", "quantile"]
PovertyMeasure = Literal["headcount", "gap", "severity"]
UnitKind = Literal["panel", "unit", "household", "person"]
Estimator = Literal["ratio", "horvitz_thompson", "greg"]
SinglePsuRule = Literal["adjust", "certainty", "fail"]

# Figures of which a province's is not the mean of its areas'.
NOT_ADDITIVE = ("gini", "quantile")
OF_INCOMES = ("poverty", *NOT_ADDITIVE)

_LONGEST_ROTATION = 120


def _scheme(given: object) -> str:
    """YAML hands over 4 as a number, null as None, and no or off as False."""
    text = re.sub(r"[\s()]", "", str(given)).lower()
    if text in ("none", "false", "1"):
        return "none"
    if not re.fullmatch(r"[1-9]\d{0,2}(-[1-9]\d{0,2}-[1-9]\d{0,2})*", text):
        raise ValueError(
            f"'{given}' is not a rotation scheme. Give the periods in, out and in again, "
            "such as 4 or 2-2-2, or none"
        )
    if sum(map(int, text.split("-"))) > _LONGEST_ROTATION:
        raise ValueError(f"a rotation scheme can span at most {_LONGEST_ROTATION} periods")
    return text


RotationScheme = Annotated[str, BeforeValidator(_scheme, json_schema_input_type=str | int | None)]


class DesignSettings(Settings):
    """Rules for the weights, and for variance estimation."""

    single_psu: SinglePsuRule = Field(
        default="adjust",
        description="A stratum with one PSU: `adjust` takes the PSU's deviation from zero, which "
        "errs on the high side; `certainty` gives it no variance; `fail` stops the run.",
    )
    strata: Literal["area", "province", "none"] = Field(
        default="area", description="What serves as strata where no `stratum` variable is given."
    )
    negative_weights: bool = Field(
        default=False,
        description="Allow negative weights, as calibration can give. Direct estimates use them as "
        "they are. In a unit-level model each counts as the period's smallest positive weight.",
    )


class DirectSettings(Settings):
    """An estimator's name, or a mapping: how direct estimates are made, or the table of them."""

    shorthand = "estimator"

    estimator: Estimator = Field(
        default="ratio",
        description="`ratio`: the weighted rate or mean. `horvitz_thompson`: the weighted total "
        "over a known denominator. `greg`: the ratio, on weights calibrated to `totals`.",
    )
    totals: TableFile | None = Field(
        default=None,
        description="Known population totals, by area and optionally period. For `greg`, by area "
        "or by province: a column for each variable, and `population` for the count of persons. "
        "For `horvitz_thompson`: `denominator`, without which the sum of the weights stands in.",
    )
    variables: list[str] | None = Field(
        default=None,
        min_length=1,
        description="The columns of `totals` that `greg` uses. Default: all.",
    )
    constants: str | None = Field(
        default=None,
        description="A positive variable to which `greg` takes each person's residual variance to "
        "be proportional. Default: the same for all.",
    )
    table: TableFile | None = Field(
        default=None,
        description="Direct estimates, in place of person records: area; `direct` or `y`, empty "
        "where unsampled; `variance` or `var`, or else `se` or `rse`; optionally period, `n`, "
        "`households` and `denominator`. `read.columns` maps other names to these.",
    )
    covariance: TableFile | None = Field(
        default=None,
        description="For `table`, the sampling covariances: area, period, other_period, "
        "covariance. Default: independent periods.",
    )
    rates: Literal["percent", "fraction"] | None = Field(
        default=None,
        description="How `table` gives a rate. Default: percent, but a table with no rate above 1 "
        "must say which.",
    )

    @model_validator(mode="after")
    def _keys_belong_together(self) -> Self:
        if self.table and (self.estimator != "ratio" or self.totals):
            raise ValueError("`estimator` and `totals` need person records, not a `table`")
        if not self.table and (self.rates or self.covariance):
            raise ValueError("`covariance` and `rates` describe a `table`, and none is given")
        if self.estimator == "greg" and not self.totals:
            raise ValueError("`greg` needs `totals`, the table of known population totals")
        if self.estimator == "ratio" and self.totals:
            raise ValueError("`totals` needs the `estimator` greg or horvitz_thompson")
        if self.estimator != "greg" and (self.variables or self.constants):
            raise ValueError("`variables` and `constants` need the `estimator` greg")
        return self


class IncomeStatistic(Settings):
    """What the later stages know of a measure of poverty, a Gini coefficient or a quantile."""

    name: PovertyMeasure | Literal["gini", "quantile"]
    line: float | None = None
    has_table_of_lines: bool = False
    probability: float = 0.5


class Measure(Settings):
    """The part of an indicator that says what is measured, and on whom."""

    kind: Kind | Literal["poverty"] = Field(
        default="rate",
        description="A rate, and poverty, are published in percent, and a Gini coefficient from 0 "
        "to 1. A total is modelled as a mean, and multiplied by its denominator.",
    )
    variable: str | None = Field(
        default=None,
        description="The variable to average; 0 or 1 for a rate; the income per head for poverty.",
    )
    line: PositiveFloat | TableFile | None = Field(
        default=None,
        description="The poverty line: a number, or a table of `line` by area or province, by "
        "period, or by both.",
    )
    measure: PovertyMeasure | None = Field(
        default=None,
        description="For `kind: poverty`: the share who are poor, their shortfall, or its square. "
        "Default: headcount.",
    )
    probability: float | None = Field(
        default=None,
        gt=0,
        lt=1,
        description="For `kind: quantile`: which one. Default: 0.5, the median.",
    )
    members: str | None = Field(
        default=None,
        description="Where a record is a household, the variable that holds its size. The weight "
        "is multiplied by it, so that persons are counted.",
    )
    among: str | None = Field(
        default=None,
        description="Who is in the denominator: a variable that is 0 or 1, or a condition such as "
        "`labour_force and age < 25`. Default: everyone.",
    )
    weight: str = Field(
        default="weight", description="The variable that holds this indicator's weight."
    )
    units: UnitKind | None = Field(
        default=None,
        description="What a unit-level model takes as one observation in an area and period. "
        "Default: `unit` (a sub-district, say) where that variable is given, else `panel`.",
    )
    unit_covariates: list[str] = Field(
        default=[],
        description="Variables of the person records that a unit-level model takes as covariates, "
        "as each unit's weighted mean.",
    )

    @field_validator("line", mode="before")
    @classmethod
    def _is_no_file_name(cls, given: object) -> object:
        number = switch_or_number(given)
        if isinstance(number, int | float) and (isinstance(number, bool) or not number > 0):
            raise ValueError("a line is a positive number, or the path of a table")
        return number

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        for key, kind in (("line", "poverty"), ("measure", "poverty"), ("probability", "quantile")):
            if getattr(self, key) is not None and self.kind != kind:
                raise ValueError(f"`{key}` needs `kind: {kind}`")
        return self

    @property
    def figure_kind(self) -> Kind:
        """As the later stages treat it. A measure of poverty is a rate."""
        return "rate" if self.kind == "poverty" else self.kind

    @property
    def statistic(self) -> IncomeStatistic | None:
        if self.kind == "gini" or self.kind == "quantile":
            return IncomeStatistic(name=self.kind, probability=self.probability or 0.5)
        if self.kind != "poverty":
            return None
        return IncomeStatistic(
            name=self.measure or "headcount",
            line=self.line if isinstance(self.line, float) else None,
            has_table_of_lines=isinstance(self.line, TableFile),
        )

    @property
    def counts_persons(self) -> bool:
        """Whether each person either counts in the figure or does not."""
        return self.kind == "rate" or (
            self.kind == "poverty" and self.measure in (None, "headcount")
        )

    @property
    def condition(self) -> str | None:
        """`among`, where it is more than a name. Cleaning derives it as a column of this name."""
        return self.among if self.among and not re.fullmatch(r"[^\W\d]\w*", self.among) else None
