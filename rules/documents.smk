include: "document_inputs.smk"


render_bulletin = plan.stage("render_bulletin", document_settings)
render_province_bulletin = plan.stage("render_province_bulletin", document_settings)
pack_province_bulletins = plan.stage("pack_province_bulletins", lambda wildcards: {})
render_quality_report = plan.stage("render_quality_report", document_settings)
export_data = plan.stage("export_data", document_settings)


rule render_bulletin:
    """Typeset the bulletin."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=render_bulletin.sources,
    output:
        bulletin=f"{ANALYSIS}/documents/release.pdf",
    log:
        f"results/logs/{plan.period}/render_bulletin.log",
    priority: 1  # the longest of the last jobs
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **render_bulletin.params,
    shell:
        "{params.command} {log:q}"


rule render_province_bulletin:
    """Typeset the bulletin of one province."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=render_province_bulletin.sources,
    output:
        bulletin=f"{ANALYSIS}/documents/provinces/{{province}}.pdf",
    log:
        f"results/logs/{plan.period}/render_province_bulletin/{{province}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        **render_province_bulletin.params,
    shell:
        "{params.command} {log:q}"


rule pack_province_bulletins:
    """Make the provinces' bulletins one file of the release."""
    input:
        bulletins=province_bulletins,
    output:
        archive=f"{ANALYSIS}/documents/province_bulletins.zip",
    log:
        f"results/logs/{plan.period}/pack_province_bulletins.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        **pack_province_bulletins.params,
    shell:
        "{params.command} {log:q}"


rule render_quality_report:
    """Typeset the gates, diagnostics and revisions."""
    input:
        **PUBLISHED,
        sources=render_quality_report.sources,
    output:
        report=f"{ANALYSIS}/documents/quality.pdf",
    log:
        f"results/logs/{plan.period}/render_quality_report.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        **render_quality_report.params,
    shell:
        "{params.command} {log:q}"


rule export_data:
    """Write the workbook, SDMX-CSV, the data package and GeoJSON."""
    input:
        **PUBLISHED,
        boundaries=BOUNDARIES,
        sources=export_data.sources,
    output:
        workbook=f"{ANALYSIS}/documents/release.xlsx",
        sdmx=f"{ANALYSIS}/documents/sdmx.csv",
        datapackage=f"{ANALYSIS}/documents/datapackage.json",
        geojson=f"{ANALYSIS}/documents/estimates.geojson" if BOUNDARIES else [],
    log:
        f"results/logs/{plan.period}/export_data.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        **export_data.params,
    shell:
        "{params.command} {log:q}"


# What goes into the release folder, beside the tables and the manifest.
DOCUMENTS = [
    *rules.render_bulletin.output,
    *rules.render_quality_report.output,
    *rules.export_data.output,
    *(rules.pack_province_bulletins.output if project.release.province_bulletins else []),
]
