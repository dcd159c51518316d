"""The `adjust` command."""

import csv
import sys

import click

from notice_parser.adjust.book import Refusal
from notice_parser.cli.options import FILE, reading, say
from notice_parser.findings import counted
from notice_parser.grammar.load import load_grammar
from notice_parser.pipeline import Reader, printable
from notice_parser.run.batch import run
from notice_parser.run.inputs import STDIN, find_inputs
from notice_parser.run.result import Options
from notice_parser.write import words
from notice_parser.write.diagnostics import safe


@click.command()
@click.argument("notice", type=FILE)
@click.argument("positions", metavar="POSITIONS.csv", type=FILE)
@click.option("--close", metavar="PRICE", help="The closing price on the last day to trade, in rand.")
@click.option("--fx-rate", metavar="RATE", help="The close's price units per unit of a foreign amount's currency.")
@reading
def adjust(
    notice: str,
    positions: str,
    close: str | None,
    fx_rate: str | None,
    reader: Reader,
    grammars: str | None,
    strict: bool,
    decisions: str | None,
) -> None:
    """Print the positions after the event. NOTICE may be the JSON that parse wrote."""
    from notice_parser.adjust.positions import adjust_positions

    if notice == positions == STDIN:
        raise click.UsageError("Only one of NOTICE and POSITIONS.csv can be standard input.")
    load_grammar(grammars)
    results = list(
        run(
            list(find_inputs([notice])),
            Options(reader, grammars, strict=strict, decisions=decisions),
            1,
            None,
            stored=True,
        )
    )
    if len(results) != 1:
        raise Refusal(f"{printable(notice)} holds {counted(len(results), 'record')}. Give the one to apply.")
    record = results[0].record
    book = sys.stdin.buffer.read() if positions == STDIN else positions
    result = adjust_positions(record, book, close=close, fx_rate=fx_rate, grammars=grammars)
    warnings = [f"warning[{f.code}]: {f.message}" for f in record.findings if f.severity == "warning"]
    for line in [words.sentence(record.event) if record.event else "", *warnings, *result.working, *result.problems]:
        say(safe(line))
    csv.writer(sys.stdout, lineterminator="\n").writerows([result.columns, *result.rows])
    if not result.complete:
        raise Refusal("Not every position on the underlying was adjusted. Mend the rows above, and run it again.")


COMMANDS = [adjust]
