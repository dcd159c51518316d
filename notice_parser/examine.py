"""From a document's lines to its record."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from notice_parser import __version__, limits
from notice_parser.findings import Flag, Span, Unreadable, listed, over_limit
from notice_parser.grammar.columns import with_cells_labelled
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.sections import without_furniture
from notice_parser.interpret import Outcome
from notice_parser.read.debris import without_debris
from notice_parser.read.document import Document
from notice_parser.read.legible import damaged_characters, is_gibberish
from notice_parser.read.text import Text
from notice_parser.record import ParsedBy, Record, Source, in_order_of_severity, status_of
from notice_parser.settle import settled

_LONG_FIGURE = re.compile(rf"\d{{{limits.FIGURE_DIGITS + 1}}}")
_MOST_PLACES = 20  # in one finding


@dataclass
class Parsed:
    """A record with what it was made from, for `explain` and `report`."""

    record: Record
    document: Document | None = None
    outcome: Outcome | None = None
    flags: list[Flag] = field(default_factory=list)


def parsed_by(grammar: Grammar, strict: bool) -> ParsedBy:
    return ParsedBy(version=__version__, grammars=grammar.digest, strict=strict)


def examine(document: Document, source: Source, grammar: Grammar, strict: bool) -> Parsed:
    untouched = Text(document)
    if _LONG_FIGURE.search(untouched.printed):
        raise over_limit("A figure", limits.FIGURE_DIGITS, "digits")
    text = (without_debris(untouched) if document.reader == "text" else untouched).tidy()
    body = without_furniture(untouched, text, grammar)
    text = with_cells_labelled(body.text, grammar)
    outcome = settled(text, grammar)
    flags = document.flags + list(_pages(body.page_numbers, document))
    reading = outcome.reading
    if reading:
        if spans := damaged_characters(text.printed):
            message = "Some characters did not survive the file's encoding or its fonts."
            flags.append(Flag("damaged-characters", message, spans))
        flags += outcome.ledger.flags
    else:
        flags = _why_skipped(outcome, document, text)
    locate = outcome.found.text.locate

    def places(spans: list[Span]) -> list[object]:
        return [place for span in spans for place in locate(span)]

    def places_of(flag: Flag) -> list[object]:
        whole = [place for index in flag.lines[:_MOST_PLACES] for place in untouched.locate(untouched.line_span(index))]
        return [*places(list(dict.fromkeys(flag.spans))[:_MOST_PLACES]), *whole][:_MOST_PLACES]

    findings = [flag.finding(places_of(flag)) for flag in flags]
    record = Record.model_validate(
        {
            "status": status_of(findings) if reading else "skipped",
            "source": source.model_copy(update={"pages": document.pages, "reader": document.reader}),
            "notice": outcome.notice,
            "event": reading and reading.event,
            "worked_example": reading and reading.example.record(),
            "findings": in_order_of_severity(findings),
            "evidence": {pointer: places(spans) for pointer, spans in outcome.ledger.evidence.items()},
            "parsed_by": parsed_by(grammar, strict),
        }
    )
    return Parsed(record, document, outcome, flags)


def _why_skipped(outcome: Outcome, document: Document, text: Text) -> list[Flag]:
    """A text that could not all be read may be a corporate action after all, so it is not skipped."""
    for flag in document.flags:
        if flag.severity == "error" or (flag.code == "file-cut-short" and not outcome.notice):
            raise Unreadable(flag.code if flag.severity == "error" else "broken-pdf", flag.message)
    if not outcome.notice and is_gibberish(text.printed):
        raise Unreadable("unreadable-text", "The text is not words. Convert the notice again, or use its PDF.")
    what = "a market notice, but it treats no corporate action" if outcome.notice else "no JSE market notice"
    subject = outcome.ledger.evidence.get("/notice/subject", [])
    return [*document.flags, Flag("not-a-corporate-action", f"This is {what}.", subject)]


def _pages(numbers: list[tuple[int, int]], document: Document) -> Iterator[Flag]:
    """The footers count the pages."""
    seen = [number for number, _ in numbers]
    total = max((count or number for number, count in numbers), default=0)
    # A PDF that has all its pages may have one without a footer. So may a transcript's first and last.
    wanted = range(1, total + 1) if document.pages else range(2, total)
    missing = [number for number in wanted if number not in seen]
    if missing and (document.pages < total if document.pages else len(seen) > 1):
        yield Flag("missing-page", f"The footers count {total} pages, but page {listed(missing)} is not there.")
    elif seen != sorted(set(seen)) and len({total for _, total in numbers}) == 1:
        yield Flag("pages-out-of-order", f"The footers number the pages {', '.join(map(str, seen[:20]))}.")
