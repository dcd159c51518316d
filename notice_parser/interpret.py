"""One text, read once: sections, statements, the event and its findings."""

from dataclasses import dataclass

from notice_parser import limits
from notice_parser.checks import CHECKS
from notice_parser.event import header
from notice_parser.event.ledger import Ledger
from notice_parser.event.reading import Reading, read_event
from notice_parser.findings import Flag, over_limit
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.sections import Section, read_sections
from notice_parser.grammar.statements import Statements
from notice_parser.read.text import Text
from notice_parser.record import Notice


@dataclass
class Outcome:
    """`reading` is None if the text is no corporate-action notice."""

    found: Statements
    sections: list[Section]
    ledger: Ledger
    notice: Notice | None
    reading: Reading | None


def faults(flags: list[Flag]) -> tuple[int, int]:
    """Errors and warnings. Of two readings of one notice, the one with fewer is the better."""
    severities = [flag.severity for flag in flags]
    return severities.count("error"), severities.count("warning")


def interpret(text: Text, grammar: Grammar) -> Outcome:
    found, ledger = Statements(text, grammar), Ledger()
    sections, calculations = read_sections(found)
    if not header.is_corporate_action(found):
        notice = header.read_notice(found, ledger) if header.has_header(found) else None
        return Outcome(found, sections, ledger, notice, None)
    if len(calculations) > limits.CALCULATIONS:
        raise over_limit("The worked example", limits.CALCULATIONS, "calculations")
    if sum(len(some) for some in found.by_fact.values() if some and some[0].section != "table") > limits.STATEMENTS:
        raise over_limit("The number of values outside the contract table", limits.STATEMENTS, "values")
    reading = read_event(found, sections, calculations, ledger)
    ledger.flags += [flag for check in CHECKS for flag in check(reading)]
    return Outcome(found, sections, ledger, reading.notice, reading)
