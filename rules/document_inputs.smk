from panelsae.config.release import Wording

PUBLISHED = {
    **{role: file for role, file in rules.compile_figures.output.items()},
    "areas": rules.read_areas.output.areas,
}
BOUNDARIES = rules.read_boundaries.output.boundaries if project.areas.boundaries else []


def document_settings(wildcards):
    """Asking for the provinces' bulletins changes none of the documents."""
    release = project.release.model_copy(
        update={
            "period": plan.period,
            "synthetic": project.release.synthetic or project.simulate is not None,
            "province_bulletins": False,
        }
    )
    return dict(
        release=release,
        breakdowns=project.breakdowns,
        wordings={name: each.part(Wording) for name, each in indicators.items()},
    )


def province_bulletins(wildcards):
    wanted = project.release.province_bulletins
    codes = province_wildcards(None if wanted is True else dict.fromkeys(wanted or []))
    return expand(rules.render_province_bulletin.output.bulletin, province=codes)
