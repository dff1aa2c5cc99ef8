"""The manifest's lineage as a W3C PROV document, in PROV-JSON."""

import json
from urllib.parse import quote

from prov.model import PROV, ProvDocument

from panelsae.audit.manifest import Step

PROVENANCE = "provenance.json"


def provenance_json(steps: list[Step], version: str) -> str:
    """Files are entities and jobs are activities. It has no times, so a rebuild gives the same."""
    document = ProvDocument()
    for prefix in ("file", "job"):
        document.add_namespace(prefix, f"urn:panelsae:{prefix}:")
    document.add_namespace("panelsae", "urn:panelsae:term:")
    agent = document.agent(
        "panelsae:software", {"prov:type": PROV["SoftwareAgent"], "panelsae:version": version}
    )
    hashes = {file: sha for step in steps for file, sha in (step.read | step.written).items()}
    entities = {
        file: document.entity(f"file:{quote(file)}", {"prov:label": file, "panelsae:sha256": sha})
        for file, sha in sorted(hashes.items())
    }
    for step in steps:
        activity = document.activity(f"job:{quote(step.name)}", other_attributes=_described(step))
        document.wasAssociatedWith(activity, agent)
        for role, files in step.inputs.items():
            for file in files:
                document.used(activity, entities[file], other_attributes={"prov:role": role})
        for role, files in step.outputs.items():
            for file in files:
                document.wasGeneratedBy(
                    entities[file], activity, other_attributes={"prov:role": role}
                )
    return f"{document.serialize(format='json', indent=1, sort_keys=True)}\n"


def _described(step: Step) -> dict[str, str]:
    return {
        "prov:label": step.name,
        "panelsae:rule": step.rule,
        "panelsae:settings": json.dumps(step.settings),
        "panelsae:codeDigest": step.code_digest,
        "panelsae:libraries": json.dumps(step.libraries),
    }
