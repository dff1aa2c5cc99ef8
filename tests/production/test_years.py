import pytest

from tests.production.years import play_years

pytestmark = pytest.mark.long


def test_every_version_of_a_random_year_verifies_rebuilds_and_states_its_reason():
    """`python -m studies.production_years` plays more of them."""
    tally = play_years(years=1, quarters=3, remember=True)
    assert tally["corrections"]
    assert tally["refused: correction_needed"]
    assert tally["refused: bad_input"]
