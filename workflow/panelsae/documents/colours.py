"""Colours, which are written as #rrggbb."""

from collections.abc import Iterable

WHITE = "#ffffff"


def to_rgb(colour: str) -> tuple[float, ...]:
    """Red, green and blue, each from 0 to 1."""
    return tuple(part / 255 for part in bytes.fromhex(colour.removeprefix("#")))


def to_hex(parts: Iterable[float]) -> str:
    return "#" + bytes(round(255 * part) for part in parts).hex()
