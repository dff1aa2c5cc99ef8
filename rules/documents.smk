include: "document_inputs.smk"


render_bulletin = plan.stage("scripts/render_bulletin.py", document_settings)
render_province_bulletin = plan.stage("scripts/render_province_bulletin.py", document_settings)
pack_province_bulletins = plan.stage("scripts/pack_province_bulletins.py")
render_quality_report = plan.stage("scripts/render_quality_report.py", document_settings)
render_web_page = plan.stage("scripts/render_web_page.py", document_settings)
export_data = plan.stage("scripts/export_data.py", document_settings)


use rule job as render_bulletin with:
    """Typeset the bulletin."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=render_bulletin.sources,
    output:
        bulletin=f"{ANALYSIS}/documents/release.pdf",
    log:
        f"{LOGS}/render_bulletin.log",
    priority: 1  # the longest of the last jobs
    params:
        **render_bulletin.params,


use rule job as render_province_bulletin with:
    """Typeset the bulletin of one province."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=render_province_bulletin.sources,
    output:
        bulletin=f"{ANALYSIS}/documents/provinces/{{province}}.pdf",
    log:
        f"{LOGS}/render_province_bulletin/{{province}}.log",
    params:
        **render_province_bulletin.params,


use rule job as pack_province_bulletins with:
    """Make the provinces' bulletins one file of the release."""
    input:
        bulletins=province_bulletins,
    output:
        archive=f"{ANALYSIS}/documents/province_bulletins.zip",
    log:
        f"{LOGS}/pack_province_bulletins.log",
    params:
        **pack_province_bulletins.params,


use rule job as render_quality_report with:
    """Typeset the gates, diagnostics and revisions."""
    input:
        **PUBLISHED,
        sources=render_quality_report.sources,
    output:
        report=f"{ANALYSIS}/documents/quality.pdf",
    log:
        f"{LOGS}/render_quality_report.log",
    params:
        **render_quality_report.params,


use rule job as render_web_page with:
    """Make the release to explore in a browser, as one file."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        evidence=f"{ANALYSIS}/trace.json",
        sources=render_web_page.sources,
    output:
        page=f"{ANALYSIS}/documents/release.html",
    log:
        f"{LOGS}/render_web_page.log",
    params:
        **render_web_page.params,


use rule job as export_data with:
    """Write the workbook, SDMX with its structure, the data package and GeoJSON."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=export_data.sources,
    output:
        workbook=f"{ANALYSIS}/documents/release.xlsx",
        sdmx=f"{ANALYSIS}/documents/sdmx.csv",
        sdmx_groups=f"{ANALYSIS}/documents/sdmx_groups.csv" if GROUPED else [],
        sdmx_structure=f"{ANALYSIS}/documents/sdmx_structure.xml",
        sdmx_annual=[] if plan.period.isdecimal() else f"{ANALYSIS}/documents/sdmx_annual.csv",
        datapackage=f"{ANALYSIS}/documents/datapackage.json",
        geojson=f"{ANALYSIS}/documents/estimates.geojson" if BOUNDARIES else [],
    log:
        f"{LOGS}/export_data.log",
    priority: 1  # the next longest, which would otherwise end the run alone
    params:
        **export_data.params,


# What goes into the release folder, beside the tables and the manifest.
DOCUMENTS = [
    *rules.render_bulletin.output,
    *rules.render_quality_report.output,
    *rules.render_web_page.output,
    *rules.export_data.output,
    *(rules.pack_province_bulletins.output if project.release.province_bulletins else []),
]
