"""How the persons whom separate indicators count are related."""

from typing import Literal

from pydantic import BaseModel


class Relation(BaseModel):
    """Those whom `parts` count, against those whom `whole` counts.

    part: they are some of them. sum: together they are all of them, each once.
    groups: as sum, and the denominators add up too. denominator: they are the part's denominator.
    """

    kind: Literal["part", "sum", "groups", "denominator"]
    whole: str
    parts: list[str]


class Relations(BaseModel):
    found: list[Relation]
