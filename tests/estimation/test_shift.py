"""A shifted log is the plain log of shifted direct estimates, shifted back."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from panelsae.errors import InputError
from panelsae.estimation.fitting import fit_indicator
from panelsae.models.catalogue import specification
from tests.estimation.tasks import survey_task, with_model


def means(plus):
    task = survey_task(4)
    areas = task.areas["area"].to_numpy()
    links = {"area": np.r_[areas[:-1], areas[1:]], "neighbour": np.r_[areas[1:], areas[:-1]]}
    return replace(
        task,
        kind="mean",
        units=None,
        direct=task.direct.assign(direct=task.direct["direct"] + plus),
        neighbours=pd.DataFrame(links).assign(weight=1.0),
    )


@pytest.mark.parametrize("name", ["fay_herriot", "rao_yu", "state_space", "spatial"])
def test_a_shift_is_undone_in_the_estimates(name):
    with pytest.raises(InputError, match=r"zero or negative(.|\n)*option shift"):
        fit_indicator(with_model(means(-7), name=name, scale="log"))
    shifted = fit_indicator(with_model(means(-7), name=name, scale="log", shift=12)).predictions
    plain = fit_indicator(with_model(means(5), name=name, scale="log")).predictions
    np.testing.assert_allclose(shifted["model"] + 12, plain["model"], rtol=1e-6)
    np.testing.assert_allclose(shifted["mse"], plain["mse"], rtol=1e-5)


def test_a_shift_without_a_log_is_refused():
    with pytest.raises(InputError, match="needs `scale: log`"):
        specification("fay_herriot", shift=1)
