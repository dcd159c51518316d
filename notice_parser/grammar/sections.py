"""Splitting a notice into sections, and running each section's rules on it."""

import re
from bisect import bisect_left
from collections.abc import Sized
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

from notice_parser import limits
from notice_parser.findings import Span, over_limit
from notice_parser.grammar.arithmetic import Calculation, read_calculations
from notice_parser.grammar.facts import DATES
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.grammar.windows import occurrences
from notice_parser.read.text import Text

_HEADER_REACH = 1500  # characters in which a header is looked for
_HEADER_GAP = 45  # the most between two of its fields, from the subject on
_TABLE_GAP = 400  # the most that can stand unread between two rows of one table
_DIGITS = re.compile(r"\d+")
_LEAD = re.compile(r"(?:\n|(?<!\d)[.:])([^\n.:\d)]*)\Z")
_SEPARATORS = re.compile(r"(?:[\s,;.:•-]|\band\b)*+")


class Section(NamedTuple):
    name: str
    start: int
    end: int


@dataclass
class Body:
    """A text without its letterheads and footers, and the footers' page numbers."""

    text: Text
    page_numbers: list[tuple[int, int]]  # page N of M, which is 0 where it is not printed


def without_furniture(source: Text, text: Text, grammar: Grammar) -> Body:
    """`source` is the document untouched, and `text` is tidied."""
    found = Statements(text, grammar)
    found.scan("page", (0, len(text.printed)))
    numbers = [
        (int(s.value), int(s.beside["page_count"].value) if "page_count" in s.beside else 0)
        for s in found.of("page_number")
    ]
    spans = [match.span() for match in re.finditer(b"\1+", found.matched)]
    # A row or a step at the edge of two pages is content all the same.
    content = grammar.pattern("{code_start}|=")
    for index in text.document.running:
        if not content.search(text.document.lines[index].lower()):
            spans.append(text.find(source.line_span(index)))
    return Body(text.without(spans), numbers)


def read_sections(found: Statements) -> tuple[list[Section], list[Calculation]]:
    """Fill `found` with the statements of every section. Return the sections in order, and their arithmetic."""
    length = len(found.text.printed)
    start = _read_header(found)
    found.scan("outline", (start, length))
    if second := found.first("another_notice"):
        length = second.span[0]
        found.withdraw(second.span[1], len(found.text.printed), "outline")
    _check_sections(found.of("example", "terms", "closing", "quoted"))
    _drop_early_queries(found)
    marks = [(_sentence_start(found, s), s.fact) for s in found.of("example", "terms", "closing")]
    islands = [Section("quoted", _sentence_start(found, s), s.span[1]) for s in found.of("quoted")]
    islands += _read_tables(found, (start, length), sorted(at for at, _ in marks))
    sections = [Section("header", 0, start), *_between(sorted(islands, key=lambda s: s[1:]), marks, start, length)]
    prose = [section for section in sections if section.name in ("terms", "example", "closing")]
    figures = (figure for _, *span in prose for figure in _DIGITS.finditer(found.text.flat, *span))
    if next(islice(figures, limits.FIGURES, None), None):
        raise over_limit("The number of figures outside the contract table", limits.FIGURES, "figures")
    _pass_over_names(found)
    calculations = [
        calculation
        for name, first, last in prose
        if found.text.printed[first:last].strip()
        for calculation in _read_prose(found, name, (first, last))
    ]
    return [section for section in sections if section.start < section.end], calculations


def _check_sections(sections: Sized) -> None:
    if len(sections) > limits.SECTIONS:
        raise over_limit("The number of sections", limits.SECTIONS, "sections")


def _read_prose(found: Statements, name: str, span: Span) -> list[Calculation]:
    """Arithmetic is read once the dates are out of its way, and before any other rule takes its figures."""
    if name == "closing":
        found.scan(name, span)
        return []
    rules = found.grammar.rules[name]
    first = next((i for i in range(len(rules), 0, -1) if not DATES.keys().isdisjoint(rules[i - 1].facts)), 0)
    found.scan(name, span, rules[:first])
    calculations = read_calculations(found, span)
    found.scan(name, span, rules[first:])
    return calculations


def _read_header(found: Statements) -> int:
    """Read the header and the subject, and return where they end."""
    length = len(found.text.printed)
    body = found.grammar.pattern("{section_13}").search(found.text.flat, 0, _HEADER_REACH)
    found.scan("header", (0, body.end() if body else min(length, _HEADER_REACH)))
    subject = found.first("subject")
    fields = found.of("number", "notice_date", "subject", "signatory", "designation", "market", "market_notice")
    is_header = found.first("market_notice") or (subject and (found.first("number") or found.first("signatory")))
    end = 0
    for field in fields if is_header or subject else ():
        before_subject = subject is not None and field.span[0] <= subject.span[0]
        if end and not before_subject and field.span[0] - end > _HEADER_GAP:
            break
        if (
            field.fact == "market"
            and not before_subject
            and re.search(r"\w\w \w\w", found.text.flat[end : field.span[0]][:-12])
        ):
            break  # prose that names a market
        end = max(end, field.span[1])
    found.withdraw(end, length, "header")
    if subject:
        found.release(subject.span)
        found.scan("subject", subject.span)
        found.as_units = tuple(f" {issuer.value}" for issuer in found.of("issuer"))
    stray = re.match(r"\s\d(?=\n)", found.text.lined[end : end + 3])  # a converter's reading of a table's rule
    return end + (stray.end() if stray and end else 0)


def _pass_over_names(found: Statements) -> None:
    """In Fund 360 Ltd or Net Price Ltd, no word is a figure or a label, wherever the word beside it comes along."""
    flat, misleading = found.text.flat, found.grammar.pattern("{misleading_in_a_name}")
    spans: list[Span] = []
    for name in found.of("issuer_name"):
        words = flat[name.span[0] : name.span[1]].split()
        for index, word in enumerate(words):
            if len(words) > 1 and misleading.search(word):
                phrase = " ".join(words[max(0, index - 1) : index + 2])
                for start, end in occurrences(flat, [phrase], (0, len(flat))):
                    spans += (match.span() for match in misleading.finditer(flat, start, end))
    for ticker in (issuer.value.lower() for issuer in found.of("issuer")):
        if ticker[0].isdigit() and not ticker.isdigit():  # 4SI, outside a contract's code
            alone = found.grammar.pattern(rf"\b(?={re.escape(ticker)}[a-z]?\b(?! {{settlement}}))\d+")
            spans += (match.span() for match in alone.finditer(flat))
    found.text = found.text.as_letters(spans)


def _drop_early_queries(found: Statements) -> None:
    """An offer of further information that the terms, the table or the example follow is no closing."""
    marks = found.of("queries")
    substance = "{ex_label}|{ldt_label}|{code_start}| = "
    gaps = enumerate(pairwise(mark.span[0] for mark in marks), 1)
    early = [i for i, gap in gaps if found.grammar.pattern(substance).search(found.text.flat, *gap)]
    if early:
        found.by_fact["queries"] = marks[max(early) :]
        dropped = {id(mark.beside.get("closing")) for mark in marks[: max(early)]}
        found.by_fact["closing"] = [mark for mark in found.of("closing") if id(mark) not in dropped]


def _sentence_start(found: Statements, mark: Statement) -> int:
    """The start of the line or sentence that holds a mark, if it is near and no figure comes between."""
    at = mark.span[0]
    lead = _LEAD.search(found.text.lined, max(0, at - (25 if mark.fact == "quoted" else 60)), at)
    return lead.start(1) if lead else at


def _between(islands: list[Section], marks: list[tuple[int, str]], start: int, end: int) -> list[Section]:
    """The islands, and around them whichever section the last mark opened."""
    sections: list[Section] = []
    name, at, pending = "terms", start, sorted(marks, reverse=True)
    for island in [*islands, Section("", end, end)]:
        while pending and pending[-1][0] < island.start:
            position, opened = pending.pop()
            if position >= at and opened != name:
                sections.append(Section(name, at, position))
                name, at = opened, position
        if island.end > at or not island.name:
            sections += Section(name, at, max(at, island.start)), island._replace(start=max(at, island.start))
            at = island.end
    return sections


def _read_tables(found: Statements, body: Span, marks: list[int]) -> list[Section]:
    """A table is a run of rows. A code elsewhere, as in an example, is left to that section's rules."""
    found.scan("table", body)
    lined = found.text.lined
    items = found.of("code", "table_heading") + [s for s in found.invalid if s.section == "table"]
    items.sort(key=lambda item: item.span)
    tables: list[Section] = []
    after_heading = False
    for item, following in pairwise([*items, None]):
        assert item is not None
        start, end = row_span(item)
        gap = lined[tables[-1].end : start] if tables and start - tables[-1].end < _TABLE_GAP else None
        if gap is not None and len(gap) < 2:
            joins = opens = True
        else:
            heading = item.fact == "table_heading"
            opens = heading or _stands_as_a_row(lined, item, following)
            joins = gap is not None and bool(
                _SEPARATORS.fullmatch(gap)
                or (
                    (opens or (after_heading and len(gap) < 40) or "instrument_type" in item.beside)
                    and not (heading and len(gap) > 40)
                    and not gap.rstrip().endswith(":")
                    and bisect_left(marks, tables[-1].end) == bisect_left(marks, start)
                )
            )
        if joins:
            tables[-1] = Section("table", tables[-1].start, end)
        elif opens:
            tables.append(Section("table", start, end))
        after_heading = item.fact == "table_heading"
    _check_sections(tables)
    # A type after the last row has lost its code.
    orphans = found.grammar.pattern(r"(?:\s(?!{heading_word}\n){instrument_type}(?=\n)){0,50}")
    tables = [t._replace(end=m.end()) if (m := orphans.match(lined, t.end)) else t for t in tables]
    edges = [body[0], *(edge for table in tables for edge in table[1:]), body[1]]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if found.matched.find(1, start, end) >= 0:
            found.withdraw(start, end, "table")
    return tables


def row_span(code: Statement) -> Span:
    """A code and its type."""
    label = code.beside.get("instrument_type") or code.beside.get("unknown_type")
    return (min(code.span[0], label.span[0]), max(code.span[1], label.span[1])) if label else code.span


def _stands_as_a_row(lined: str, code: Statement, following: Statement | None) -> bool:
    start, end = row_span(code)
    typed = end > code.span[1]
    if re.search(r"(?:[+-] ?\d[\d ,]*|(?<![\w.])\d+)\s\Z", lined[max(0, start - 15) : start]) and not typed:
        return False  # a quantity of it
    if lined[start - 1 : start] in ("\n", "") and lined[end : end + 1] in ("\n", ""):
        return True
    return typed and following is not None and following.span[0] - end < 6
