"""The command line. Data goes to stdout, and everything else to stderr."""

import logging
import os
import sys
from typing import Any

import click

from notice_parser.adjust.book import Refusal
from notice_parser.cli import actions, adjust, check, export, learn, parse
from notice_parser.cli.options import (
    CANNOT_WRITE,
    FAILED,
    INTERRUPTED,
    PIPE_CLOSED,
    WRONG_CALL,
    say,
)
from notice_parser.decisions import DecisionsError
from notice_parser.grammar.rules import GrammarError
from notice_parser.pipeline import printable
from notice_parser.write.diagnostics import safe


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
        except DecisionsError as error:
            code, message = WRONG_CALL, str(error)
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
            say(safe(message))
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


for _module in (parse, check, actions, export, adjust, learn):
    for _command in _module.COMMANDS:
        commands.add_command(_command)
