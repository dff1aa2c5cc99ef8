# rules/common.smk takes a lock that dies with its run, so a killed run needs no --unlock.
nolock: true
rerun-incomplete: true
