# rules/common.smk takes a lock that dies with its run, so a killed run needs no --unlock.
nolock: true
rerun-incomplete: true
# The default solves a linear program, in a process of its own, whenever a job ends.
scheduler: greedy
