"""The imports that programs may rely on. Nothing is ever taken off this list."""

import platform
import subprocess
import sys
from dataclasses import replace
from importlib import import_module

import pytest

import panelsae
from tests.models import simulated

RELEASED = {
    "": "fit FitResult FitError InputError PanelsaeError",
    ".models": "Dynamic FayHerriot FayHerriotMe NestedError RandomWalk RaoYu RaoYuGeneral "
    "RaoYuPooled Spatial SpatioTemporal StateSpace UnitAr1 UnitAr1Binomial UnitAr1Log "
    "UnitAr1Logit UnitAr1Me UnitAr1Panel",
    ".models.specification": "AreaLevelSpecification",
    ".models.area_level": "fit_area_model",
    ".models.effects": "EffectStructure StationaryAr1",
    ".models.nonlinear.replicates": "from_replicates",
    ".models.nonlinear.resampling": "resample_units",
    ".geography.moran": "morans_i",
    ".geography.neighbours": "neighbours_from_boundaries",
    ".survey.direct": "estimate_direct",
    ".config.survey": "Measure",
    ".simulation.design": "SurveyDesign",
    ".simulation.labour_force": "SimulatedSurvey",
}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_import(module):
    found = import_module(f"panelsae{module}")
    assert [name for name in RELEASED[module].split() if not callable(getattr(found, name))] == []


_BLOCK_IS_MAPPED = """
import ctypes, sys
import pandas as pd

class Usage(ctypes.Structure):
    _fields_ = [(f"field{at}", ctypes.c_size_t) for at in range(10)]

usage = ctypes.CDLL(None).mallinfo2
usage.restype = Usage
import panelsae
data = pd.DataFrame({"area": range(5), "y": [1, 4, 2, 8, 5], "variance": 1})
panelsae.fit("fay_herriot", "y ~ 1", data)
before = usage().field4
block = bytes(30_000_000)
print(usage().field4 - before >= len(block))
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc's mallinfo2")
def test_a_fit_leaves_the_caller_s_allocator_as_it_was():
    """glibc maps a large block by itself, unless its threshold has been raised."""
    assert subprocess.check_output([sys.executable, "-c", _BLOCK_IS_MAPPED]).strip() == b"True"


def test_a_result_that_a_user_s_model_has_adjusted_is_the_one_benchmarked():
    fit = panelsae.fit("rao_yu", "y ~ x", simulated.direct()[0])
    error = replace(fit.error, within=4 * fit.error.within)
    estimates = fit.estimates.assign(estimate=2 * fit.estimates.estimate, mse=4 * fit.estimates.mse)
    doubled = replace(fit, estimates=estimates, error=error).prediction
    assert doubled.estimate == pytest.approx(2 * fit.prediction.estimate)
    assert doubled.within == pytest.approx(4 * fit.prediction.within)
