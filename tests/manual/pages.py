"""The manual's pages, as text."""

import re

from tests.shared_data import ROOT

PAGES = sorted(
    [
        *ROOT.glob("docs/**/*.md"),
        *(ROOT / each / "README.md" for each in ("", "config", "examples")),
    ]
)
_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(text):
    """Each fenced block's language and content."""
    return _BLOCK.findall(text)


def prose(text):
    return _BLOCK.sub("", text)
