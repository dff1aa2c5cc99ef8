"""Snakemake itself, started once it has what it wants of the machine before it reads a rule."""

import runpy

from panelsae.runner.machine import provide_cache_folder, provide_user_name

if __name__ == "__main__":
    provide_cache_folder()
    provide_user_name()
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
