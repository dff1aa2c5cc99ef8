"""Snakemake itself, started once it has what it wants of the machine before it reads a rule."""

import atexit
import gc
import runpy

from panelsae.runner.interruption import hide_interrupt_traceback
from panelsae.runner.machine import provide_cache_folder, provide_user_name

if __name__ == "__main__":
    hide_interrupt_traceback()
    # Imports make many objects and little garbage, and none need be collected at the end.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    provide_cache_folder()
    provide_user_name()
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
