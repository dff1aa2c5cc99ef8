def absent_artifacts(wildcards):
    """What the default target must ask for, beside the release.

    Snakemake does not make an absent artifact while stale results that should follow from it
    exist: not after its job has failed or been killed, nor when a new setting calls for it.
    """
    if not (Path(ANALYSIS).exists() or Path(RELEASE).exists()):
        return []
    needed = files_behind(rules.assemble_release.output)
    return sorted(file for file in needed if not Path(file).exists())


def files_behind(targets):
    found, waiting = set(), list(map(str, targets))
    while waiting:
        file = waiting.pop()
        maker = next((each for each in workflow.rules if each.is_producer(file)), None)
        if maker:
            inputs, _, _, awaits_provinces = maker.expand_input(maker.get_wildcards(file))
            if awaits_provinces:
                province_wildcards()  # raises, and Snakemake asks again once they are known
            waiting += set(map(str, inputs)) - found
            found.update(waiting)
    return found
