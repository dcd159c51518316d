"""The `export` and `report` commands."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from notice_parser.cli.options import Run, keep_inputs, running, say
from notice_parser.pipeline import printable
from notice_parser.write.diagnostics import safe
from notice_parser.write.files import atomically
from notice_parser.write.tables import COLUMNS, write_table


@click.command()
@running("error")
@click.option("--table", type=click.Choice(list(COLUMNS)), default="events", show_default=True)
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file, not stdout.")
def export(table: str, out: Path | None, **options: Any) -> None:
    """Print CSV, from notices or from the JSON that parse wrote."""
    batch = Run(**options)
    keep_inputs(out, batch.paths)
    with batch.results(stored=True, out=out) as results, atomically(out) if out else nullcontext() as file:
        write_table(table, (result.record for result in results), file or sys.stdout)
    batch.finish()


@click.command()
@running("never")
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The HTML file.")
def report(out: Path, **options: Any) -> None:
    """Write a review page, from notices or from the JSON that parse wrote."""
    from notice_parser.write.report import write_report

    batch = Run(**options)
    keep_inputs(out, batch.paths)
    with batch.results(lines=True, stored=True, out=out) as results, atomically(out) as file:
        write_report(results, file)
    say(f"Wrote {safe(printable(out))}")
    batch.finish()


COMMANDS = [export, report]
