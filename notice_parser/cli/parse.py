"""The `parse` command."""

import signal
import sys
from pathlib import Path
from typing import Any

import click

from notice_parser.cli.options import Run, running
from notice_parser.write.files import Mirror, atomically


@click.command()
@running("error")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), metavar="DIR", help="Write a file per input.")
def parse(out: Path | None, **options: Any) -> None:
    """Print one JSON record per file."""
    batch, mirror = Run(**options), out and Mirror(options["paths"], out)
    with batch.results(out=out, is_output=mirror.is_output if mirror else lambda path: False) as results:
        for result in results:
            if mirror:
                with atomically(mirror.target(result.path)) as file:
                    file.write(result.record.model_dump_json(indent=2) + "\n")
            else:
                _write_whole(result.json + "\n")
    batch.finish()


def _write_whole(line: str) -> None:
    """Ctrl-C waits until the line is out."""
    interrupts: list[int] = []
    before = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    try:
        sys.stdout.write(line)
        sys.stdout.flush()
    finally:
        signal.signal(signal.SIGINT, before)
    if interrupts:
        raise KeyboardInterrupt


COMMANDS = [parse]
