"""The record of how an indicator was benchmarked."""

from typing import Literal

from pydantic import BaseModel

Method = Literal["ratio", "difference", "optimal", "none"]
IntervalShape = Literal["symmetric", "logit", "log"]
BenchmarkCode = Literal[
    # No area has a denominator, so nothing was benchmarked and there are no provincial figures.
    "no_denominators",
    # Figures of both signs cannot be scaled, so the default method gave way to `difference`.
    "ratio_undefined",
    # `count` province-periods (`places`) have no figure to agree with; theirs is the model's.
    "no_provincial_figure",
    # `count` province-periods have fewer respondents than `minimum`; their figure is the model's.
    "few_respondents",
    # `count` province-periods are not in the official table, and take the survey's figure.
    "official_gap",
    # `count` area-periods stay outside their province's constraint.
    "outside_constraint",
    # `count` area-periods are held at 0 or 100.
    "at_bound",
    # `count` sampled area-periods are not in the table of denominators, and take their weights.
    "denominator_gap",
    # Denominators were scaled to their province's by factors from `smallest` to `largest`.
    "denominators_scaled",
]


class BenchmarkNote(BaseModel):
    """`reason` is English; other languages word it from `code`, `numbers` and `places`."""

    code: BenchmarkCode
    reason: str
    numbers: dict[str, float] = {}
    places: list[str] = []


class BenchmarkRecord(BaseModel):
    """`method` is the one applied, which `notes` explain where it is not the one configured."""

    kind: Literal["rate", "mean"]
    method: Method
    target: Literal["survey", "official", "none"]
    denominators: Literal["weights", "table", "none"]
    covers: Literal["all", "sampled"]
    interval: IntervalShape
    notes: list[BenchmarkNote]
