import os

import pytest

# Tests run side by side; BLAS threads would only compete with them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that use a module's fixtures go to one worker, so that each is built once."""
    for item in items:
        fixtures = item._fixtureinfo.name2fixturedefs.values()
        is_sharing = any(each[-1].scope == "module" for each in fixtures)
        if is_sharing and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.module.__name__))
