from panelsae.pipeline.failures import forget_failures
from panelsae.production.locks import claim_project

# Before the plan is made, so that no other run can change what it is made from.
if workflow.is_main_process and not workflow.output_settings.dryrun:
    claim_project()
    forget_failures()
