"""Snakemake itself, started once it has a cache folder: it wants one before it reads a rule."""

import runpy

from panelsae.runner.machine import provide_cache_folder

if __name__ == "__main__":
    provide_cache_folder()
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
