import json
import re
import sys
from pathlib import Path
from urllib.parse import quote

from panelsae.config.loading import CONFIG_FILE, load_config
from panelsae.errors import PanelsaeError
from panelsae.pipeline.failures import failure_summary, report_failure
from panelsae.pipeline.plan import make_plan

# No `configfile:` directive: Snakemake would merge a user's --configfile into the demo's.
try:
    config_file = Path((workflow.config_settings.configfiles or [CONFIG_FILE])[0])
    plan = make_plan(load_config(config_file, overrides=config))
except PanelsaeError as error:
    report_failure("plan", error)
    sys.exit(str(error))

project = plan.config
indicators = project.indicators
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
ANALYSIS = f"results/analysis/{plan.period}"


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def each_indicator(files):
    return expand(files, indicator=indicators)


def province_wildcards():
    """For input functions. A code is a user's text, so it is percent-encoded to stand in a path."""
    codes = json.loads(Path(checkpoints.list_provinces.get().output.provinces).read_text())
    return [quote(code, safe="").replace(".", "%2E") for code in codes]


wildcard_constraints:
    indicator=any_of(indicators),
    period=any_of(plan.periods),
    province=r"[^/.]+",


onerror:
    print(failure_summary(), file=sys.stderr)
