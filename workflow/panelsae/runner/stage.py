"""What a rule declares to Snakemake: its slice of the config, its sources and its command."""

import hashlib
import json
import shlex
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from panelsae.config.base import ProjectFile
from panelsae.files import replacing, sha256_of
from panelsae.runner.bundle import PACKAGE
from panelsae.runner.code_digest import code_of

ORDERS = Path(".snakemake/panelsae/orders")
Slice = Mapping[str, Any]


class Stage:
    """One rule. It reruns when its settings, a source's content, its code or a library changes.

    `settings` maps a job's wildcards to the values that the script reads with `Job.setting`.
    `generated` are the sources that another rule writes; Snakemake tracks those itself.
    """

    def __init__(
        self, rule: str, settings: Callable[[Any], Slice], generated: frozenset[str]
    ) -> None:
        self._rule = rule
        self._settings = settings
        self._generated = generated
        self._slices: dict[frozenset[tuple[str, str]], tuple[str, list[str]]] = {}

    def sources(self, wildcards: Any) -> list[str]:
        """The user's files that the settings name."""
        return list(self._slice(wildcards)[1])

    @property
    def params(self) -> dict[str, Any]:
        """Plain values only: Snakemake overlooks a change inside any other object."""
        return {
            "settings": self._plain_settings,
            "sources": self._source_hashes,
            "code": self._code_digest,
            "command": self._command,
        }

    def _slice(self, wildcards: Any) -> tuple[str, list[str]]:
        """A job's settings as JSON, and its sources. Snakemake asks for them many times."""
        key = frozenset(wildcards.items())
        if key not in self._slices:
            settings = self._settings(wildcards)
            named = project_files(settings)
            sources = sorted({str(each) for file in named for each in (file, *file.side_files)})
            self._slices[key] = json.dumps(to_jsonable_python(settings)), sources
        return self._slices[key]

    def _plain_settings(self, wildcards: Any) -> str:
        return self._slice(wildcards)[0]

    def _source_hashes(self, wildcards: Any) -> dict[str, str]:
        sources = self.sources(wildcards)
        return {file: source_hash(file) for file in sources if file not in self._generated}

    def _code_digest(self, wildcards: Any) -> str:
        return code_of(self._rule).digest

    def _command(self, wildcards: Any, input: Any, output: Any, threads: int) -> str:
        """Snakemake does not track a parameter that takes `input`, so moving Python reruns nothing.

        The order goes through a file: on the command line it would bury a job's error message.
        """
        code = code_of(self._rule)
        order = json.dumps(
            {
                "rule": self._rule,
                "wildcards": dict(wildcards.items()),
                "settings": json.loads(self._plain_settings(wildcards)),
                "source_hashes": self._source_hashes(wildcards),
                "code_digest": code.digest,
                "libraries": code.libraries,
                "inputs": _by_role(input),
                "outputs": _by_role(output),
                "threads": threads,
            }
        )
        file = ORDERS / f"{self._rule}-{hashlib.sha256(order.encode()).hexdigest()[:16]}.json"
        if not file.exists():
            with replacing(file) as scratch:
                scratch.write_text(order, encoding="utf-8")
        return shlex.join([sys.executable, "-I", "-S", str(PACKAGE / "runner/relay.py"), str(file)])


@cache
def source_hash(file: str) -> str:
    """Read once a run, and whole: a file can change and keep its size and its date."""
    return sha256_of(Path(file))


def project_files(value: object) -> Iterator[ProjectFile]:
    if isinstance(value, ProjectFile):
        yield value
    elif isinstance(value, BaseModel):
        yield from project_files([each for _, each in value])
    elif isinstance(value, Mapping):
        yield from project_files(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from project_files(item)


def _by_role(files: Any) -> dict[str, list[str]]:
    return {
        role: [str(paths)] if isinstance(paths, str) else [str(path) for path in paths]
        for role, paths in files.items()
    }
