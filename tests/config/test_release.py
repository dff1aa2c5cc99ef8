import pytest
from pydantic import ValidationError

from panelsae.config.release import ReleaseSettings


@pytest.mark.parametrize("switch", ["false", "no", "true", False])
def test_a_switch_is_no_reason_for_a_correction(switch):
    with pytest.raises(ValidationError, match="correction"):
        ReleaseSettings(correction=switch)
