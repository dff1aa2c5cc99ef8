from panelsae.documents.contents import read_contents
from panelsae.documents.datapackage import write_datapackage
from panelsae.documents.geojson import write_geojson
from panelsae.documents.sdmx import write_sdmx, write_sdmx_annual, write_sdmx_groups
from panelsae.documents.sdmx_structure import write_sdmx_structure
from panelsae.documents.workbook import write_workbook
from panelsae.runner.job import Job


def run(job: Job) -> None:
    contents = read_contents(job)
    write_workbook(contents, job.output("workbook"))
    write_sdmx(contents, job.output("sdmx"))
    if "groups" in contents.tables:
        write_sdmx_groups(contents, job.output("sdmx_groups"))
    write_sdmx_structure(contents, job.output("sdmx_structure"))
    if job.outputs("sdmx_annual"):
        write_sdmx_annual(contents, job.output("sdmx_annual"))
    tables = {name: job.input(name) for name in contents.tables}
    write_datapackage(contents, tables, job.output("datapackage"))
    if contents.boundaries is not None:
        write_geojson(contents, contents.boundaries, job.output("geojson"))
