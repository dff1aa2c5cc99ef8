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
    description: str = ""

    def alternative(self, strip: Strip) -> str:
        """What a screen reader says in place of one of the pictures."""
        panels = "; ".join(f"{name}: {value}" for name, value in strip.headings)
        parts = (self.title, self.subtitle, self.description, strip.picture.description, panels)
        return " ".join(f"{part.removesuffix('.')}." for part in parts if part)
