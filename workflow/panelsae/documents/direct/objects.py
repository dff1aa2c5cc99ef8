"""Finding one's way among the objects of a PDF that is not written yet."""

from functools import cache
from typing import Any

from panelsae.documents.colours import to_rgb


def resolved(pdf: Any, reference: bytes) -> Any:
    """The object that a reference such as `12 0 R` stands for."""
    return pdf.objects[int(reference.split()[0])]


def added(pdf: Any, new: Any) -> bytes:
    """Returns its reference."""
    pdf.add_object(new)
    return bytes(new.reference)


@cache
def operands(colour: str) -> str:
    return " ".join(f"{part:.4f}" for part in to_rgb(colour))
