"""Years in an office, played at random: files arrive, change and vanish, and someone tampers.

The office keeps its own account of what it has done since it last published. From that account
alone it knows how each command must end.
"""

import json
import shutil
import tempfile
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

import pandas as pd
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from panelsae.config.quality import GateSettings
from panelsae.runner.outcomes import Outcome
from panelsae.simulation.sakernas import survey_files
from tests.in_process import jobs_in_process, run_jobs
from tests.projects import (
    DESIGN,
    INDICATOR,
    change_one_answer,
    contents,
    forge_a_figure,
    invoke,
    read_config,
    rewrite,
    write_config,
    write_project,
)

SURVEY = replace(DESIGN, districts=(3, 3), blocks=(4, 6), quarters=10)
# So small a survey fails gates by chance, and these years are about history.
NO_GATES = {gate: {"fail": None} for gate in GateSettings.model_fields if gate != "significance"}
EVENTS = (
    "correct_a_file",
    "tamper_with_a_table",
    "change_the_title",
    "switch_the_policy",
    "lose_a_file",
    "change_a_covariate",
    "change_a_definition",
    "add_or_drop_an_indicator",
    "rename_an_area",
    "tamper_with_the_bulletin",
)
KEY = ["indicator", "area", "period"]


@cache
def survey():
    return dict(survey_files(SURVEY, seed=3))


class Office:
    """It starts with two quarters published."""

    def __init__(self, folder):
        self.project = write_project(folder, quality={"gates": NO_GATES})
        for file in (folder / "data").iterdir():
            file.write_bytes(survey()[file.name])
        self.periods, self.coming = list(SURVEY.periods[:2]), list(SURVEY.periods[2:])
        self.tally, self.versions, self.tampered = Counter(), {}, False
        self.last = self.as_published = None
        self.release("unattended", has_arrived=True)

    def raw_file(self, period):
        return self.project / f"data/sakernas_{period}.csv"

    def edit_config(self, change):
        config = read_config(self.project)
        change(config)
        write_config(self.project, config)

    def edit_table(self, name, column, change):
        table = pd.read_csv(self.project / "data" / name, dtype=str)
        table.loc[0, column] = change(table.loc[0, column])
        table.to_csv(self.project / "data" / name, index=False)

    def arrive(self):
        self.periods.append(self.coming.pop(0))
        file = self.raw_file(self.periods[-1])
        file.write_bytes(survey()[file.name])

    def correct_a_file(self, which):
        change_one_answer(self.raw_file(self.periods[which % len(self.periods)]))

    def lose_a_file(self, which):
        if len(self.periods) > 2:
            self.raw_file(self.periods.pop(which % (len(self.periods) - 1))).unlink()

    def change_a_covariate(self, _):
        self.edit_table("auxiliary.csv", "urban_share", lambda share: str(float(share) / 2 + 0.01))

    def rename_an_area(self, _):
        self.edit_table("areas.csv", "name", lambda name: f"{name} Baru")

    def change_the_title(self, _):
        self.edit_config(lambda config: config["release"].update(title=f"No. {len(self.versions)}"))

    def switch_the_policy(self, _):
        policy = "revise" if self.keeps else "keep"
        self.edit_config(lambda config: config["quality"].update(revisions=policy))

    def revise(self, *periods):
        self.edit_config(lambda config: config["quality"].update(revise_periods=list(periods)))

    def change_a_definition(self, _):
        def change(config):
            variables = config["microdata"][0]["variables"]
            narrow = variables["unemployed"].removesuffix(" and no_art < 4")
            is_narrow = narrow != variables["unemployed"]
            variables["unemployed"] = narrow if is_narrow else f"{narrow} and no_art < 4"

        self.edit_config(change)

    def add_or_drop_an_indicator(self, _):
        def change(config):
            if not config["indicators"].pop("second", None):
                config["indicators"]["second"] = config["indicators"][INDICATOR] | {
                    "covariates": []
                }

        self.edit_config(change)

    def tamper_with_a_table(self, which):
        forge_a_figure(self.last, ("estimates.csv", "totals.csv", "provinces.csv")[which % 3])
        self.tampered = True

    def tamper_with_the_bulletin(self, _):
        rewrite(self.last / "release.pdf", b"another")
        self.tampered = True

    @property
    def keeps(self):
        return read_config(self.project)["quality"].get("revisions") == "keep"

    def account(self):
        config = read_config(self.project)
        tables = ("areas.csv", "auxiliary.csv")
        return {
            "policy": self.keeps,
            "definitions": config["microdata"],
            **{name: (self.project / "data" / name).read_bytes() for name in tables},
            **{period: self.raw_file(period).read_bytes() for period in self.periods},
            **dict.fromkeys(config["indicators"], True),
        }

    def release(self, command, *, has_arrived):
        """Try with no reason, then with one, then with all that is needed."""
        was, now = self.as_published or {}, self.account()
        dropped = sorted(was.keys() - now.keys())
        corrects = not has_arrived or any(now.get(key) != value for key, value in was.items())
        # Kept figures may not be left under an old definition. The key stays until a new quarter.
        if self.keeps and was.get("definitions", now["definitions"]) != now["definitions"]:
            self.revise(*self.periods)
        elif has_arrived:
            self.revise()
        if command == "publish":
            run_jobs(self.project)
        if self.tampered:
            self.refuse_and_restore(command)
        reason = f"Reason {len(self.versions)}: “revised”." if corrects else None
        if corrects and (has_arrived or command == "publish"):
            # With nothing changed and no new quarter, there is nothing to refuse.
            is_same = not has_arrived and now == was and self.title == self.published_title
            self.attempt(command, Outcome.PUBLISHED if is_same else Outcome.CORRECTION_NEEDED)
        if dropped:
            self.attempt(command, Outcome.CORRECTION_NEEDED, "--reason", reason)
        asked = [word for name in dropped for word in ("--drop", name)]
        invoke(command, self.project, *asked, *(["--reason", reason] if reason else []))
        self.examine_the_new_version(reason)
        self.as_published, self.published_title = now, self.title

    @property
    def title(self):
        return read_config(self.project)["release"]["title"]

    def attempt(self, command, outcome, *options):
        before = contents(self.project / "published")
        done = invoke(command, self.project, *options, expect=outcome)
        assert contents(self.project / "published") == before
        self.tally[f"refused: {outcome.name.lower()}" if outcome else "nothing to do"] += 1
        return done

    def refuse_and_restore(self, command):
        invoke("verify", self.last, expect=1)
        done = self.attempt(command, Outcome.BAD_INPUT, "--reason", "No reason is good enough.")
        assert self.last.relative_to(self.project).as_posix() in done.output
        for name, content in self.versions[self.last].items():
            rewrite(self.last / name, content)
        self.tampered = False
        if command == "publish":
            run_jobs(self.project)

    def examine_the_new_version(self, reason):
        (version,) = set(self.project.glob("published/*/v*")) - self.versions.keys()
        assert version.parent.name == self.periods[-1]
        report = json.loads(invoke("verify", version, "--rebuild", "--json").stdout)
        assert report["rebuild"]["verdict"] == "identical"
        record = json.loads((version / "publication.json").read_bytes())
        bulletin = json.loads((version / "release.pdf").read_bytes())
        assert record["reason"] == bulletin["settings"]["release"]["correction"] == reason
        if self.last:
            self.examine_history(version, record)
        self.last, self.versions[version] = version, contents(version)
        self.tally["corrections" if reason else "ordinary versions"] += 1

    def examine_history(self, version, record):
        """From the two tables alone: what has moved, and whether that is accounted for."""
        old, new = (
            pd.read_csv(each / "estimates.csv", dtype=str).set_index(KEY).fillna("")
            for each in (self.last, version)
        )
        moved = (new.reindex(old.index) != old).any()
        if moved.any():
            assert record["changes"]
        if moved[["n", "direct", "name"]].any() or (self.keeps and moved["estimate"]):
            assert record["reason"]

    def check_the_shelf(self):
        for version, files in self.versions.items():
            assert contents(version) == files
            invoke("verify", version)


def play_years(*, years, quarters, remember):
    """How often each thing happened. The same arguments play the same years."""
    tally = Counter()

    class Years(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.folder = Path(tempfile.mkdtemp(prefix="panelsae-years-"))
            self.office = Office(self.folder)

        @initialize(seed=st.integers(0, 1000))
        def shuffle(self, seed):
            self.events = Random(seed).sample(EVENTS, len(EVENTS))

        @rule(
            draws=st.lists(st.integers(0, len(EVENTS) - 1), min_size=2, max_size=2),
            which=st.integers(0, 5),
            is_quiet=st.sampled_from([False, False, False, True]),
            arrives=st.sampled_from([True, True, True, False]),
            by_hand=st.booleans(),
        )
        def quarter(self, draws, which, is_quiet, arrives, by_hand):
            # Drawn from the rarest first, so that a few quarters hold many kinds of event.
            rarest = sorted(self.events, key=self.office.tally.__getitem__)
            for event in [] if is_quiet else [rarest.pop(draw % len(rarest)) for draw in draws]:
                getattr(self.office, event)(which)
                self.office.tally[event] += 1
            if arrives:
                self.office.arrive()
            self.office.release("publish" if by_hand else "unattended", has_arrived=arrives)

        @invariant()
        def what_was_published_stays(self):
            self.office.check_the_shelf()

        def teardown(self):
            tally.update(self.office.tally)
            shutil.rmtree(self.folder)

    limits = settings(
        max_examples=years,
        stateful_step_count=quarters + 1,  # the shuffle is a step
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    with jobs_in_process(remember=remember):
        run_state_machine_as_test(Years, settings=limits)
    return tally
