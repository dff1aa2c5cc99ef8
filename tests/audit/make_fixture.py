"""Publish the tiny project as the fixture: `python -m tests.audit.make_fixture`.

The fixture stands for the releases that offices already hold. When a later version fails on it,
mend that version; do not make the fixture again.
"""

import shutil
import tempfile
from pathlib import Path

from tests.projects import FIXTURE, PERIOD, contents, panelsae, write_project

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        project = write_project(Path(scratch))
        panelsae("run", project)
        panelsae("publish", project)
        shutil.rmtree(FIXTURE, ignore_errors=True)
        for name, content in contents(project / "published" / PERIOD / "v1").items():
            (FIXTURE / name).parent.mkdir(parents=True, exist_ok=True)
            (FIXTURE / name).write_bytes(content)
