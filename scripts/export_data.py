from panelsae.pipeline.job import Job
from panelsae.release.datapackage import write_datapackage
from panelsae.release.geojson import write_geojson
from panelsae.release.publication import read_publication
from panelsae.release.sdmx import write_sdmx
from panelsae.release.workbook import write_workbook


def run(job: Job) -> None:
    publication = read_publication(job)
    write_workbook(publication, job.output("workbook"))
    write_sdmx(publication, job.output("sdmx"))
    tables = {name: job.input(name) for name in publication.tables}
    write_datapackage(publication, tables, job.output("datapackage"))
    if publication.boundaries is not None:
        write_geojson(publication, publication.boundaries, job.output("geojson"))
