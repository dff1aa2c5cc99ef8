"""Random years of arrivals, corrections, losses, config changes and tampering.

`python -m studies.production_years [YEARS]`, from a checkout. It stops at the first version that
does not verify, does not rebuild from its raw files to the same bytes, or changes history
without a reason.
"""

import sys
from importlib import import_module

if __name__ == "__main__":
    play_years = import_module("tests.production.years").play_years  # the tests have no types
    years = int(sys.argv[1]) if sys.argv[1:] else 12
    for event, times in sorted(play_years(years=years, quarters=6, remember=False).items()):
        print(f"{times:>5}  {event.replace('_', ' ')}")
