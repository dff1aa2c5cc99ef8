from panelsae.artifacts.cleaning import persons_in
from panelsae.artifacts.relations import Relations
from panelsae.config.groups import Ties
from panelsae.config.survey import Measure
from panelsae.errors import raise_problems
from panelsae.runner.job import Job
from panelsae.survey.checks import definition_problems
from panelsae.survey.persons import RecordFiles
from panelsae.survey.relations import Memberships


def run(job: Job) -> None:
    measures = job.setting("measures", dict[str, Measure])
    members = Memberships(measures, job.setting("ties", dict[str, Ties]))
    records = RecordFiles(job.setting("periods", list[str]), job.inputs("records"))
    for period, table in records.items():
        for measure in measures.values():
            raise_problems(
                definition_problems(measure, list(table.columns), f"the layout of {period}")
            )
        members.add(persons_in(table))
    raise_problems(members.problems())
    job.write_record("relations", Relations(found=list(members.relations())))
