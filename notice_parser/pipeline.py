"""From a file's bytes to its record."""

import hashlib
import os
import re
import stat
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import localcontext
from typing import Literal, get_args

from notice_parser import limits
from notice_parser.findings import Flag, Span, Unreadable, listed, over_limit
from notice_parser.grammar.columns import with_cells_labelled
from notice_parser.grammar.load import load_grammar
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.sections import without_furniture
from notice_parser.interpret import Outcome, faults
from notice_parser.method import ARITHMETIC
from notice_parser.read import plain
from notice_parser.read.debris import without_debris
from notice_parser.read.document import Document
from notice_parser.read.legible import damaged_characters, is_gibberish
from notice_parser.read.pdf import Library, read_pdf
from notice_parser.read.text import Text
from notice_parser.record import Record, Source, in_order_of_severity, status_of
from notice_parser.settle import settled

Reader = Literal["auto", "pymupdf", "pdfplumber"]
StrPath = str | os.PathLike[str]

_LONG_FIGURE = re.compile(rf"\d{{{limits.FIGURE_DIGITS + 1}}}")
_MOST_PLACES = 20  # in one finding


@dataclass
class Parsed:
    """A record with what it was made from, for `explain` and `report`."""

    record: Record
    document: Document | None = None
    outcome: Outcome | None = None
    flags: list[Flag] = field(default_factory=list)


def parse_file(path: StrPath, *, reader: Reader = "auto", grammars: StrPath | None = None) -> Record:
    """Read one notice, as PDF, text or Markdown. A file that cannot be read is an `unreadable` record.

    `grammars` is a folder of your own rules. A broken one raises `GrammarError`.
    """
    return examine_file(path, reader, grammars).record


def parse_text(text: str, *, grammars: StrPath | None = None) -> Record:
    """Read one notice from its text."""
    grammar = load_grammar(grammars)
    source = Source(sha256=hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest(), format="text")
    return _guarded(source, lambda: _examine(plain.read_text(text), source, grammar)).record


def printable(path: StrPath) -> str:
    """A path that JSON can hold, even if its name is not UTF-8."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def unreadable(source: Source, flag: Flag) -> Record:
    return Record(status="unreadable", source=source, findings=[flag.finding()])


def read_file(path: StrPath) -> bytes:
    try:
        mode = os.stat(path).st_mode
        if not stat.S_ISREG(mode):
            what = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise Unreadable("cannot-open", f"This is {what}, not a file.")
        with open(path, "rb") as file:
            return file.read(min(os.fstat(file.fileno()).st_size, limits.FILE_BYTES) + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Unreadable("cannot-open", f"The file cannot be opened: {cause}.") from None


def check_reader(reader: str) -> None:
    if reader not in get_args(Reader):
        raise ValueError(f"reader must be one of {', '.join(get_args(Reader))}, not {reader!r}")


def examine_file(path: StrPath, reader: Reader, grammars: StrPath | None, data: bytes | None = None) -> Parsed:
    """`data` is the file's content, where it has been read already."""
    check_reader(reader)
    grammar, source = load_grammar(grammars), Source(path=printable(path))
    return _guarded(source, lambda: _examine_bytes(read_file(path) if data is None else data, source, reader, grammar))


def _guarded(source: Source, work: Callable[[], Parsed]) -> Parsed:
    try:
        with localcontext(ARITHMETIC):
            return work()
    except Unreadable as refusal:
        return Parsed(unreadable(source, refusal.flag), flags=[refusal.flag])
    except MemoryError:
        flag = Flag("limit-exceeded", "Reading the file took more memory than there is.")
        return Parsed(unreadable(source, flag), flags=[flag])
    except Exception as error:  # the promise is that bad input is a record, even where the fault is ours
        flag = Flag("crashed", f"Reading failed with {type(error).__name__}: {error}. Please report this file.")
        return Parsed(unreadable(source, flag), flags=[flag])


def _examine_bytes(data: bytes, source: Source, reader: Reader, grammar: Grammar) -> Parsed:
    if len(data) > limits.FILE_BYTES:
        raise over_limit("The file", limits.FILE_BYTES, "bytes")
    source.sha256 = hashlib.sha256(data).hexdigest()
    if not plain.is_pdf(data):
        document = plain.read_bytes(data)
        source.format = "text"
        return _examine(document, source, grammar)
    source.format = "pdf"
    recognised: dict[int, list[str]] = {}

    def read(library: Library) -> Parsed:
        return _guarded(source, lambda: _examine(read_pdf(data, library, recognised), source, grammar))

    first = read("pymupdf" if reader == "auto" else reader)
    if reader != "auto" or not _wants_second_opinion(first):
        return first
    second = read("pdfplumber")
    if _badness(second) >= _badness(first):
        return first
    codes = listed(flag.code for flag in first.flags if flag.severity != "info")
    note = Flag("second-reader", f"PyMuPDF's reading had faults ({codes}), so pdfplumber's, which has fewer, was kept.")
    second.record.findings.append(note.finding())
    return second


def _wants_second_opinion(parsed: Parsed) -> bool:
    settled_causes = ("password-needed", "limit-exceeded", "ocr-needed")
    findings = [finding for finding in parsed.record.findings if finding.severity != "info"]
    if any(finding.code in settled_causes for finding in findings):
        return False
    return any(finding.severity == "error" or finding.category == "garbled" for finding in findings)


def _badness(parsed: Parsed) -> tuple[int, ...]:
    """A reading that loses the notice altogether is not the better for having no findings."""
    return parsed.record.status == "unreadable", parsed.record.event is None, *faults(parsed.flags)


def _examine(document: Document, source: Source, grammar: Grammar) -> Parsed:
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

    findings = [flag.finding(places(list(dict.fromkeys(flag.spans))[:_MOST_PLACES])[:_MOST_PLACES]) for flag in flags]
    record = Record.model_validate(
        {
            "status": status_of(findings) if reading else "skipped",
            "source": source.model_copy(update={"pages": document.pages, "reader": document.reader}),
            "notice": outcome.notice,
            "event": reading and reading.event,
            "worked_example": reading and reading.example.record(),
            "findings": in_order_of_severity(findings),
            "evidence": {pointer: places(spans) for pointer, spans in outcome.ledger.evidence.items()},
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
