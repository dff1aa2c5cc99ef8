# panelsae run DIR --profile slurm
# Needs the `slurm` extra, and a file system that all nodes share for the project and the Python
# environment. Each rule declares its own threads, memory and time.
executor: slurm
jobs: 40
latency-wait: 60
# Most jobs take seconds, so look for their end sooner than the plugin's default.
slurm-init-seconds-before-status-checks: 5
