"""From a file's bytes to its record."""

import hashlib
import os
import stat
from collections.abc import Callable, Iterator
from decimal import localcontext
from typing import get_args

from notice_parser import limits
from notice_parser.decisions import load_decisions
from notice_parser.examine import Parsed, examine
from notice_parser.findings import Flag, Unreadable, over_limit
from notice_parser.grammar.load import load_grammar
from notice_parser.grammar.rules import Grammar
from notice_parser.method import ARITHMETIC
from notice_parser.read import plain
from notice_parser.read.pdf import Reader as Reader
from notice_parser.read.pdf import read_pdf
from notice_parser.record import Record, Source

StrPath = str | os.PathLike[str]


def parse_file(
    path: StrPath,
    *,
    reader: Reader = "auto",
    grammars: StrPath | None = None,
    strict: bool = False,
    decisions: StrPath | None = None,
) -> Record:
    """Read one notice, as PDF, text or Markdown. A file that cannot be read is an `unreadable` record.

    `grammars` is a folder of your own rules. A broken one raises `GrammarError`. With `strict`, every word that was
    not read is a warning. `decisions` is a file, or a folder of files, that `decide` wrote.
    """
    return load_decisions(decisions).applied_to(examine_file(path, reader, grammars, strict=strict).record)


def parse_text(
    text: str, *, grammars: StrPath | None = None, strict: bool = False, decisions: StrPath | None = None
) -> Record:
    """Read one notice from its text."""
    grammar = load_grammar(grammars)
    source = Source(sha256=hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest(), format="text")
    parsed = _guarded(source, lambda: examine(plain.read_text(text), source, grammar, strict))
    return load_decisions(decisions).applied_to(parsed.record)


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


def examine_file(
    path: StrPath, reader: Reader, grammars: StrPath | None, data: bytes | None = None, strict: bool = False
) -> Parsed:
    """`data` is the file's content, where it has been read already."""
    check_reader(reader)
    grammar, source = load_grammar(grammars), Source(path=printable(path))
    return _guarded(
        source, lambda: _examine_bytes(read_file(path) if data is None else data, source, reader, grammar, strict)
    )


def examine_members(
    path: StrPath, reader: Reader, grammars: StrPath | None, data: bytes | None = None, strict: bool = False
) -> Iterator[Parsed]:
    """One for each document in the file, and always at least one."""
    yield examine_file(path, reader, grammars, data, strict)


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


def _examine_bytes(data: bytes, source: Source, reader: Reader, grammar: Grammar, strict: bool) -> Parsed:
    if len(data) > limits.FILE_BYTES:
        raise over_limit("The file", limits.FILE_BYTES, "bytes")
    source.sha256 = hashlib.sha256(data).hexdigest()
    if plain.is_pdf(data):
        source.format = "pdf"
        return examine(read_pdf(data, reader), source, grammar, strict)
    document = plain.read_bytes(data)
    source.format = "text"
    return examine(document, source, grammar, strict)
