"""The command line. Data goes to stdout, and everything else to stderr."""

import codecs
import csv
import json
import logging
import os
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO, get_args

import click

from notice_parser import limits
from notice_parser.adjust.book import Refusal
from notice_parser.findings import counted
from notice_parser.grammar.load import load_grammar
from notice_parser.grammar.rules import GrammarError
from notice_parser.pipeline import Reader, examine_file, printable
from notice_parser.record import Record, Status
from notice_parser.run.batch import run
from notice_parser.run.inputs import STDIN, find_inputs, peek
from notice_parser.run.result import Options, Result
from notice_parser.write import words
from notice_parser.write.diagnostics import diagnostics, safe, summary
from notice_parser.write.explain import explanation
from notice_parser.write.files import PARTIAL, Mirror, atomically
from notice_parser.write.progress import with_progress
from notice_parser.write.tables import COLUMNS, write_table

FAILED, WRONG_CALL, CANNOT_WRITE, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141
_FAILING = {"warning": ("warning", "error", "unreadable"), "error": ("error", "unreadable"), "never": ()}

Command = Callable[..., None]


class _Existing(click.Path):
    """A file that is there but cannot be read is a record, not a wrong call."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value != STDIN and not os.path.lexists(value):
            self.fail(f"{safe(printable(value))} does not exist.", param, ctx)
        return super().convert(value, param, ctx)


_PATH = _Existing(readable=False, allow_dash=True)
_FILE = _Existing(readable=False, allow_dash=True, dir_okay=False)


def _say(message: str) -> None:
    click.echo(message, err=True)


def _reading(command: Command) -> Command:
    readers = click.Choice(get_args(Reader))
    command = click.option("--grammars", metavar="DIR", help="A folder of your own rules.")(command)
    return click.option("--reader", type=readers, default="auto", show_default=True, help="For PDFs.")(command)


def _running(fail_on: str) -> Callable[[Command], Command]:
    options: list[Callable[[Command], Command]] = [
        click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=_PATH),
        _reading,
        click.option(
            "--fail-on", type=click.Choice(list(_FAILING)), default=fail_on, show_default=True, help="When to exit 1."
        ),
        click.option("--jobs", "-j", type=click.IntRange(1), metavar="N", help="Processes.  [default: one per core]"),
        click.option(
            "--timeout",
            type=click.FloatRange(0, min_open=True),
            metavar="SECONDS",
            help=f"The most that one file may take.  [default: {limits.FILE_SECONDS:g}]",
        ),
    ]

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


@dataclass
class _Run:
    """The options that the commands over many files share, and the count that decides their exit code."""

    paths: tuple[str, ...]
    reader: Reader
    grammars: str | None
    fail_on: str
    jobs: int | None
    timeout: float | None
    counts: Counter[Status] = field(default_factory=Counter)

    @contextmanager
    def results(
        self,
        lines: bool = False,
        stored: bool = False,
        out: Path | None = None,
        is_output: Callable[[str], bool] = lambda path: False,
    ) -> Iterator[Iterator[Result]]:
        load_grammar(self.grammars)
        own = _identities(out)
        inputs = list(
            find_inputs(self.paths, stored, lambda p: p.endswith(PARTIAL) or is_output(p) or _identity(p) in own)
        )
        if not inputs:
            _say("No files were found.")
        options = Options(self.reader, self.grammars and os.path.abspath(self.grammars), lines)
        with (
            closing(run(inputs, options, self.jobs, self.timeout, stored)) as results,
            with_progress(self._counted(results), len(inputs), out is not None) as shown,
        ):
            yield shown

    def _counted(self, results: Iterator[Result]) -> Iterator[Result]:
        for result in results:
            self.counts[result.status] += 1
            yield result

    def finish(self, out: TextIO | None = None) -> None:
        sys.stdout.flush()
        click.echo(summary(self.counts), out or sys.stderr)
        sys.stdout.flush()
        if any(status in _FAILING[self.fail_on] for status in self.counts):
            sys.exit(FAILED)


def _identity(file: str | Path | int) -> tuple[int, int] | None:
    with suppress(OSError):
        found = os.stat(file)
        return (found.st_dev, found.st_ino) if found.st_ino and os.path.isfile(file) else None
    return None


def _identities(out: Path | None) -> set[tuple[int, int]]:
    """The files that this run writes to, which a folder that it reads may hold."""
    return set(filter(None, (_identity(1), _identity(2), _identity(out) if out else None)))


def _keep_inputs(out: Path | None, paths: tuple[str, ...]) -> None:
    """In a folder that is read, only an earlier table or page may be written over."""
    if not out or not _identity(out):
        return
    in_a_folder = any(out.resolve().is_relative_to(Path(path).resolve()) for path in paths)
    start = peek(str(out)).removeprefix(codecs.BOM_UTF8).lower()
    is_ours = out.suffix.lower() in (".csv", ".html") or not start or start.startswith((b"path,", b"<!doctype html"))
    if _identity(out) in map(_identity, paths) or (in_a_folder and not is_ours):
        raise click.BadParameter("that is one of the inputs.", param_hint="--out")


class _SafeFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return safe(super().format(record))


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Every way that a run can end is a message and an exit code, never a traceback."""
        try:
            super().invoke(ctx)
            sys.stdout.flush()
            return
        except GrammarError as error:
            code, message = WRONG_CALL, f"Broken grammar: {error}"
        except Refusal as error:
            code, message = FAILED, f"Refused: {error}"
        except KeyboardInterrupt:
            code, message = INTERRUPTED, "Interrupted. Every record that was written is whole."
        except BrokenPipeError:
            code, message = PIPE_CLOSED, ""
        except OSError as error:
            code, message = (
                CANNOT_WRITE,
                f"Cannot write {printable(error.filename or 'the output')}: {error.strerror}.",
            )
        try:
            sys.stdout.flush()
        except OSError:  # or Python reports the same failure again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if message:
            _say(safe(message))
        ctx.exit(code)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="notice-parser")
def commands() -> None:
    """Read JSE corporate-action notices, as PDF or text, and check them.

    A PATH is a file, a folder (recursive, sorted) or - for standard input.
    """
    handler = logging.StreamHandler()
    handler.setFormatter(_SafeFormatter())
    logging.getLogger("notice_parser").handlers = [handler]


@commands.command()
@_running("error")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), metavar="DIR", help="Write a file per input.")
def parse(out: Path | None, **options: Any) -> None:
    """Print one JSON record per file."""
    batch, mirror = _Run(**options), out and Mirror(options["paths"], out)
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


@commands.command()
@_running("warning")
def check(**options: Any) -> None:
    """Show each finding with its place, then a count per status."""
    batch = _Run(**options)
    with batch.results(lines=True) as results:
        for result in results:
            for diagnostic in diagnostics(result.record, result.lines):
                click.echo(diagnostic)
    batch.finish(sys.stdout)


@commands.command()
@click.argument("file", type=_FILE)
@_reading
def explain(file: str, reader: Reader, grammars: str | None) -> None:
    """Show which rule read each value, and what no rule read."""
    parsed = examine_file(file, reader, grammars, next(find_inputs([file])).data)
    for line in explanation(parsed.outcome) if parsed.outcome else ():
        click.echo(line)
    click.echo(click.style(f"== status: {parsed.record.status} ==", bold=True))
    for diagnostic in diagnostics(parsed.record, parsed.document.by_place() if parsed.document else None):
        click.echo(diagnostic)


@commands.command()
def schema() -> None:
    """Print the record's JSON Schema."""
    described = Record.model_json_schema(mode="serialization")
    click.echo(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **described}, indent=2))


@commands.command()
@_running("error")
@click.option("--table", type=click.Choice(list(COLUMNS)), default="events", show_default=True)
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file, not stdout.")
def export(table: str, out: Path | None, **options: Any) -> None:
    """Print CSV, from notices or from the JSON that parse wrote."""
    batch = _Run(**options)
    _keep_inputs(out, batch.paths)
    with batch.results(stored=True, out=out) as results, atomically(out) if out else nullcontext() as file:
        write_table(table, (result.record for result in results), file or sys.stdout)
    batch.finish()


@commands.command()
@_running("never")
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The HTML file.")
def report(out: Path, **options: Any) -> None:
    """Write a review page, from notices or from the JSON that parse wrote."""
    from notice_parser.write.report import write_report

    batch = _Run(**options)
    _keep_inputs(out, batch.paths)
    with batch.results(lines=True, stored=True, out=out) as results, atomically(out) as file:
        write_report(results, file)
    _say(f"Wrote {safe(printable(out))}")
    batch.finish()


@commands.command()
@click.argument("notice", type=_FILE)
@click.argument("positions", metavar="POSITIONS.csv", type=_FILE)
@click.option("--close", metavar="PRICE", help="The closing price on the last day to trade, in rand.")
@click.option("--fx-rate", metavar="RATE", help="The close's price units per unit of a foreign amount's currency.")
@_reading
def adjust(
    notice: str, positions: str, close: str | None, fx_rate: str | None, reader: Reader, grammars: str | None
) -> None:
    """Print the positions after the event. NOTICE may be the JSON that parse wrote."""
    from notice_parser.adjust.positions import adjust_positions

    if notice == positions == STDIN:
        raise click.UsageError("Only one of NOTICE and POSITIONS.csv can be standard input.")
    load_grammar(grammars)
    results = list(run(list(find_inputs([notice])), Options(reader, grammars), 1, None, stored=True))
    if len(results) != 1:
        raise Refusal(f"{printable(notice)} holds {counted(len(results), 'record')}. Give the one to apply.")
    record = results[0].record
    book = sys.stdin.buffer.read() if positions == STDIN else positions
    result = adjust_positions(record, book, close=close, fx_rate=fx_rate, grammars=grammars)
    warnings = [f"warning[{f.code}]: {f.message}" for f in record.findings if f.severity == "warning"]
    for line in [words.sentence(record.event) if record.event else "", *warnings, *result.working, *result.problems]:
        _say(safe(line))
    csv.writer(sys.stdout, lineterminator="\n").writerows([result.columns, *result.rows])
    if not result.complete:
        raise Refusal("Not every position on the underlying was adjusted. Mend the rows above, and run it again.")
