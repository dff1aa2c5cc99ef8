"""The digest of all that a rule runs: its script, the modules under it, and their libraries.

Snakemake does not see a change in an imported module, so each rule carries this as a parameter.
"""

import hashlib
import re
import sys
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

from panelsae.runner.bundle import PACKAGE, REPORTS, SCRIPTS

# Every run starts with this scan, and a pattern is some twenty times faster than parsing.
# A test holds it to what the parser finds.
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) import (\([^)]*\)|.+)|import ([\w.]+))", re.MULTILINE)
_DISTRIBUTIONS = {
    "yaml": "pyyaml",
    "PIL": "pillow",
    "mpl_toolkits": "matplotlib",
    "fontTools": "fonttools",
}
# Libraries that shape a result although only another library imports them.
_BENEATH = {
    "pandas": ("numpy", "pyarrow"),
    "weasyprint": ("fonttools", "pydyf", "matplotlib"),  # the last for its DejaVu Sans
}


@dataclass(frozen=True)
class Code:
    digest: str
    files: frozenset[Path]
    libraries: dict[str, str]


@cache
def code_of(rule: str) -> Code:
    files, imported = reached_from(SCRIPTS / f"{rule}.py", PACKAGE / "runner/launch.py")
    if "jinja2" in imported:
        files |= {file for file in REPORTS.rglob("*") if file.is_file()}
    names = {_DISTRIBUTIONS.get(name, name) for name in imported}
    names |= {beneath for name in imported for beneath in _BENEATH.get(name, ())}
    libraries = {name: _version(name) for name in sorted(names)}
    # Contents alone, so that a checkout and its wheel have the same digest.
    contents = sorted(_content_hash(file) for file in files)
    digest = hashlib.sha256(repr((contents, libraries)).encode()).hexdigest()
    return Code(digest, frozenset(files), libraries)


def reached_from(*starts: Path) -> tuple[set[Path], set[str]]:
    """Our own files that these can import, at any depth, and the libraries that they import."""
    files, libraries, waiting = set(starts), set[str](), list(starts)
    while waiting:
        own, others = _dependencies(waiting.pop())
        libraries |= others
        waiting.extend(own - files)
        files |= own
    return files, libraries


def imported_names(source: str) -> set[str]:
    """Each imported module, and `module.name` for each name taken, as it may be a module too."""
    names = set()
    for module, taken, plain in _IMPORT.findall(source):
        names.add(module or plain)
        names.update(f"{module}.{name}" for name in re.findall(r"\w+", taken))
    return names


@cache
def _dependencies(file: Path) -> tuple[frozenset[Path], frozenset[str]]:
    names = imported_names(file.read_text(encoding="utf-8"))
    modules = _own_modules()
    # Importing a module runs the packages that hold it.
    packages = {name.rsplit(".", up)[0] for name in names for up in range(name.count(".") + 1)}
    own = {modules[name] for name in packages if name in modules}
    if "pkgutil" in names:  # a package that finds its own modules
        own.update(file.parent.glob("*.py"))
    roots = {name.partition(".")[0] for name in names}
    return frozenset(own), frozenset(roots - sys.stdlib_module_names - {"panelsae"})


@cache
def _own_modules() -> dict[str, Path]:
    return {
        ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): file
        for file in PACKAGE.rglob("*.py")
    }


@cache
def _content_hash(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"
