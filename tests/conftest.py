import gc

import pytest

from panelsae.runner.launch import prepare_process

# Tests run side by side, as jobs do.
prepare_process()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that use a module's fixtures go to one worker, so that each is built once."""
    for item in items:
        fixtures = item._fixtureinfo.name2fixturedefs.values()
        is_sharing = any(each[-1].scope == "module" for each in fixtures)
        if is_sharing and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.module.__name__))


def pytest_collection_finish():
    """No collection of garbage need look at the libraries again."""
    gc.freeze()
