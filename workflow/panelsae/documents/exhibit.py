"""A numbered figure of a document: its pictures, with the words around them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from panelsae.documents.charts.canvas import Strip


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    shape: Literal["box", "line", "dot", "ring", "hatch"]
    colour: str
    label: str


@dataclass(frozen=True)
class Exhibit:
    title: str
    subtitle: str
    strips: Sequence[Strip]
    legend: Sequence[Key] = ()
    notes: Sequence[str] = ()
