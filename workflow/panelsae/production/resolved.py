"""The config as a manifest records it."""

from panelsae.config.project import Config
from panelsae.pipeline.plan import Plan


def resolved_config(plan: Plan) -> Config:
    """With the release's period filled in, so that later files cannot change what it means."""
    release = plan.config.release.model_copy(update={"period": plan.period})
    return plan.config.model_copy(update={"release": release})
