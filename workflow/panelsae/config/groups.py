"""Breakdowns of the population, and how indicators nest in one another."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, ConfigDict, Field, StringConstraints, model_validator

from panelsae.config.base import Settings
from panelsae.config.release import Text
from panelsae.config.tables import TableFile
from panelsae.crossing import OTHER
from panelsae.errors import listing, suggestion

# The joint model's work grows with the cube of this number.
_MOST_CELLS = 24

GroupName = Annotated[str, StringConstraints(pattern=r"^\w[\w-]{0,63}$")]
# By breakdown and group, the column of the cleaned records that is 1 for the group's members.
Conditions = dict[str, dict[str, str]]


class Group(Settings):
    """A condition, or a mapping of `when` and `title`."""

    shorthand = "when"

    when: str = Field(min_length=1, description="Who is in the group, such as `age < 30`.")
    title: Text | None = Field(
        default=None, description="Its name in the documents. Default: its key."
    )


def _without_other(groups: dict[str, Group]) -> dict[str, Group]:
    if OTHER in groups:
        raise ValueError(f"'{OTHER}' is the name of those in no group. Give this group another")
    return groups


Breakdown = Annotated[dict[GroupName, Group], Field(min_length=1), AfterValidator(_without_other)]


def _with_remainder(schema: dict[str, Any]) -> None:
    """A remainder is read as a rate with `of`, so the kinds of a Measure do not list it."""
    if kind := schema["properties"].get("kind"):
        kind["anyOf"].append({"const": "remainder", "type": "string"})


class Ties(Settings):
    """The part of an indicator that ties it to groups and to other indicators."""

    model_config = ConfigDict(json_schema_extra=_with_remainder)

    by: list[str] = Field(
        default=[], description="Names of `breakdowns`. Their groups and crossings are published."
    )
    group_covariates: TableFile | None = Field(
        default=None,
        description="Covariates that differ by group: area, group (such as women+young), "
        "optionally period, then the covariates. The groups' model uses them all.",
    )
    within: str | None = Field(
        default=None, description="The rate whose published count is this rate's denominator."
    )
    of: str | None = Field(
        default=None,
        description="For `kind: remainder`: the rate whose denominator, less its count, is this "
        "one's count. If that rate is `within` another, the remainder has the other's denominator.",
    )

    @model_validator(mode="before")
    @classmethod
    def _remainder_is_a_rate(cls, given: Any) -> Any:
        if not (isinstance(given, dict) and given.get("kind") == "remainder"):
            return given
        if not given.get("of"):
            raise ValueError("`kind: remainder` needs `of`, the indicator whose remainder it is")
        return {**given, "kind": "rate"}


def breakdown_faults(by: list[str], breakdowns: Mapping[str, Breakdown]) -> Iterator[str]:
    if unknown := [name for name in by if name not in breakdowns]:
        hint = suggestion(unknown[0], breakdowns) or " Define it there."
        yield f"`by` names {listing(unknown)}, which `breakdowns` lacks.{hint}"
    elif len(set(by)) < len(by):
        yield "`by` names a breakdown twice."
    elif (cells := math.prod(len(breakdowns[name]) for name in by)) > _MOST_CELLS:
        yield f"`by` crosses to {cells} groups, and the model takes {_MOST_CELLS}. Merge some."
