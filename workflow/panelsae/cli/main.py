"""The `panelsae` command. Each subcommand imports its own work, so that --help is instant."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from panelsae import __version__
from panelsae.errors import InputError, PanelsaeError, Problem
from panelsae.runner.command import project_folder, snakemake_command
from panelsae.runner.outcomes import Outcome, as_failure, outcome_of, unexpected
from panelsae.runner.watching import OUTPUT

# Typer's own tracebacks show local variables, which may be person records.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Project = Annotated[Path, Argument(metavar="DIR", help="The project folder.")]
Release = Annotated[Path, Argument(metavar="RELEASE_DIR", help="A release's folder, or a copy.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON instead of text.")]
Reason = Annotated[
    str | None, Option(help="Why published figures change. The bulletin shows it as a correction.")
]
Drop = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="A published period or indicator that may go. Repeat it for more."),
]


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, typer.Exit, typer.Abort):
        raise
    except (PanelsaeError, OSError) as error:
        failure = as_failure(error)
        typer.echo(failure, err=True)
        raise typer.Exit(outcome_of(type(failure).__name__).value) from None
    except Exception as error:
        if os.environ.get("PANELSAE_DEBUG"):
            raise
        # A library's message can quote a person's record, so only the frames are shown.
        typer.echo("".join(traceback.format_tb(error.__traceback__)), err=True)
        typer.echo(unexpected(error, "panelsae", "the lines above"), err=True)
        raise typer.Exit(Outcome.FAILED.value) from None


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"panelsae {__version__}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Small-area estimates from rotating-panel surveys: from raw files to a published release."""


@app.command()
@_plain_errors()
def init(
    project: Project,
    survey_file: Annotated[
        Path | None, Option("--from", metavar="FILE", help="Draft the config for this survey file.")
    ] = None,
    layout: Annotated[
        Path | None, Option(metavar="FILE", help="Its layout, if that file is fixed-width.")
    ] = None,
) -> None:
    """Start a project, with a simulated survey or for your own."""
    from shlex import quote

    from panelsae.cli import starter

    if layout and survey_file is None:
        raise typer.BadParameter("it describes the file of --from.", param_hint="--layout")
    if survey_file is None:
        starter.start_demo(project)
        typer.echo(
            f"Wrote a config and a simulated survey. Next: panelsae run {quote(str(project))}"
        )
    else:
        for file in starter.start_from(survey_file, project, layout):
            typer.echo(f"Complete the draft {file}.")
        typer.echo(f"Then: panelsae check {quote(str(project))}")


@app.command()
@_plain_errors()
def check(project: Project) -> None:
    """Check the config and the input files, without fitting."""
    from panelsae.cli.check import check

    check(project_folder(project))


@app.command()
@_plain_errors()
def phrases() -> None:
    """Print every phrase of the documents in English, as a file to translate."""
    from panelsae.documents.phrases import english_file

    typer.echo(english_file().encode(), nl=False)


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
@_plain_errors()
def run(
    context: typer.Context,
    project: Project,
    full_log: Annotated[
        bool, Option("--full-log", help="Print all of Snakemake's messages, not the progress.")
    ] = False,
) -> None:
    """Build the release, in DIR/results/releases/.

    Options after DIR go to Snakemake, such as -n, --cores 4 or --profile slurm. Paths in them
    start from DIR. All cores are used by default.
    """
    os.chdir(project_folder(project))
    if full_log:
        os.environ[OUTPUT] = "full"
    # Snakemake takes this process's place, so that signals and the exit code need no relaying.
    os.execv(sys.executable, snakemake_command(context.args))


@app.command()
@_plain_errors()
def publish(
    project: Project,
    reason: Reason = None,
    drop: Drop = None,
    period: Annotated[str | None, Option(help="Default: the config's, or the latest.")] = None,
    configfile: Annotated[Path, Option(help="The config that it was built with, from DIR.")] = Path(
        "config/config.yaml"
    ),
) -> None:
    """Copy the release to DIR/published/<period>/v<n>."""
    from panelsae.config.loading import CONFIG_FILE, load_config
    from panelsae.production.clearance import Consent
    from panelsae.production.publishing import publish
    from panelsae.runner.plan import make_plan

    with chdir(project_folder(project)):
        config = load_config(configfile, {"release": {"period": period}} if period else None)
        options = [] if configfile == CONFIG_FILE else ["--configfile", str(configfile)]
        done = publish(make_plan(config), Consent(reason, drop or ()), options)
    verb = "Published" if done.is_new else "Nothing to do: the same release is already"
    typer.echo(f"{verb} {project / done.folder}, fingerprint {done.fingerprint}.")
    for change in done.changes:
        typer.echo(f"  {change}")


@app.command()
@_plain_errors()
def unattended(
    project: Project,
    status: Annotated[
        Path, Option(metavar="FILE", help="Where to keep the status, from DIR.")
    ] = Path("results/status.json"),
    cores: Annotated[str | None, Option(metavar="N", help="Default: all.")] = None,
    profile: Annotated[str | None, Option(help="A Snakemake profile, such as slurm.")] = None,
    reason: Reason = None,
    drop: Drop = None,
) -> None:
    """Build and publish the newest complete period, for a scheduler.

    Prints a JSON status. Exits with 0 published, 10 nothing new, 1 failed, 3 bad input, 4 fit
    failed, 5 gate failed, 6 file not ready, 7 busy, 8 correction needed.
    """
    from panelsae.files import replacing
    from panelsae.production.clearance import Consent
    from panelsae.production.unattended import run_unattended

    given = {"--cores": cores, "--profile": profile}
    with chdir(project_folder(project)):
        options = [f"{name}={value}" for name, value in given.items() if value]
        result = run_unattended(options, Consent(reason, drop or ()))
        text = result.model_dump_json(indent=1)
        typer.echo(text)
        try:
            with replacing(status) as scratch:
                scratch.write_text(text + "\n", encoding="utf-8")
        except OSError as error:  # the exit code must still say whether a release went out
            typer.echo(as_failure(error), err=True)
    raise typer.Exit(result.exit_code)


@app.command()
@_plain_errors()
def verify(
    release: Release,
    rebuild: Annotated[
        bool, Option("--rebuild", help="Also make it again from the raw files, and compare.")
    ] = False,
    project: Annotated[
        Path | None,
        Option(metavar="DIR", help="Where the raw files are. Default: the project around it."),
    ] = None,
    cores: Annotated[str, Option(metavar="N", help="Cores for the rebuild.")] = "all",
    as_json: AsJson = False,
) -> None:
    """Name every changed, missing or extra file of a release."""
    from panelsae.cli.verdicts import verify_and_report

    if not verify_and_report(
        release, rebuild=rebuild, project=project, cores=cores, as_json=as_json
    ):
        raise typer.Exit(Outcome.FAILED.value)


@app.command()
@_plain_errors()
def trace(
    release: Release,
    indicator: Annotated[str, Option(help="The indicator's key.")],
    area: Annotated[str, Option(help="The area's code, or its name.")],
    period: Annotated[str | None, Option(help="Or a year. Default: the release's own.")] = None,
    level: Annotated[
        str,
        Option(help="The level of --area: a further level; for a year, also province or total."),
    ] = "area",
    project: Annotated[
        Path | None,
        Option(metavar="DIR", help="Also show the confidential units, from this project's files."),
    ] = None,
    group: Annotated[str | None, Option(help="A group, such as women or women+young.")] = None,
    as_json: AsJson = False,
) -> None:
    """Explain one figure, from the raw files to its rounding."""
    from panelsae.audit.manifest import read_manifest
    from panelsae.audit.tracing import is_year, trace_figure
    from panelsae.cli.trace_text import trace_text

    if level != "area" or is_year(period, read_manifest(release).period):
        from panelsae.audit.derived_tracing import trace_derived
        from panelsae.cli.derived_trace_text import derived_trace_text

        if project:
            cause = "a year or a region is made from published figures alone."
            raise InputError(Problem("--project", cause, "Leave it out, or trace one of those."))
        made = trace_derived(release, indicator, level, area, period, group)
        typer.echo(made.model_dump_json(indent=1) if as_json else derived_trace_text(made))
        return
    found = trace_figure(release, indicator, area, period, project, group)
    typer.echo(found.model_dump_json(indent=1) if as_json else trace_text(found))


@app.command()
@_plain_errors()
def diff(
    first: Annotated[Path, Argument(metavar="A", help="A release's folder.")],
    second: Annotated[Path, Argument(metavar="B", help="Another's.")],
    as_json: AsJson = False,
) -> None:
    """Say which inputs, settings and figures differ from A to B."""
    from panelsae.audit.difference import compare_releases
    from panelsae.cli.difference_text import difference_text

    found = compare_releases(first, second)
    typer.echo(found.model_dump_json(indent=1) if as_json else difference_text(found))
