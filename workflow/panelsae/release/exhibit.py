"""A numbered figure of a document: its pictures, with the words around them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from panelsae.release.charts.canvas import Picture


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    shape: Literal["box", "line", "dot", "ring", "hatch"]
    colour: str
    label: str


@dataclass(frozen=True)
class Strip:
    """A picture, and a heading for each of its panels. A page may break between two strips."""

    picture: Picture
    headings: Sequence[tuple[str, str]] = ()
    indent: float = 0


@dataclass(frozen=True)
class Exhibit:
    title: str
    subtitle: str
    strips: Sequence[Strip]
    legend: Sequence[Key] = ()
    notes: Sequence[str] = ()
