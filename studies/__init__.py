"""Long runs that produce the manual's figures. Run one as `python -m studies.<name>`."""

import os

# Before numpy loads: a study's processes are its parallelism, and timings are for one thread.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
