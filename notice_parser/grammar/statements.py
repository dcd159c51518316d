"""Running a section's rules. Each named group that matches is a statement: this fact, this value, this place."""

from collections import defaultdict
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from notice_parser.findings import Span
from notice_parser.grammar.facts import AMOUNTS, DATES, EXCLUSIVE, FACTS, TICKERS
from notice_parser.grammar.rules import Grammar, Match, Rule
from notice_parser.grammar.values import InvalidValue
from notice_parser.grammar.windows import REACH, occurrences, sentence_starts, windows
from notice_parser.read.text import Text

_SPAN = attrgetter("span")
_WITH_UNITS = DATES.keys() | AMOUNTS.keys()


@dataclass(slots=True, eq=False)
class Statement:
    fact: str
    value: Any
    span: Span
    rule: str
    section: str
    beside: dict[str, "Statement"]  # the statements of the same match, by fact


class Statements:
    """All that the rules have read in one text."""

    def __init__(self, text: Text, grammar: Grammar) -> None:
        self.text, self.grammar = text, grammar
        self.by_fact: dict[str, list[Statement]] = defaultdict(list)
        self.invalid: list[Statement] = []  # each one's value says what is wrong with it
        self.passed_over: list[tuple[Span, str]] = []  # matched by a rule that states nothing
        self.matched = bytearray(len(text.printed))  # 1 for each character within some match
        self._kept = bytearray(len(text.printed))
        self._seen: set[tuple[str, Span]] = set()
        self._figures: dict[Span, tuple[list[Span], list[int]]] = {}  # a section's, and its sentences
        self._sorted: dict[tuple[str, Span], list[Span]] = {}  # those of one sort that are still unread
        self.as_units: tuple[str, ...] = ()  # the subject's tickers: in its own notice, 5 SEP is no date
        self.mixed_case = not (text.printed.islower() or text.printed.isupper())

    def of(self, *facts: str) -> list[Statement]:
        """The statements of these facts, in the order of the text."""
        found: list[Statement] = []
        for fact in facts:
            found += self.by_fact.get(fact, ())
        found.sort(key=_SPAN)
        return found

    def first(self, fact: str) -> Statement | None:
        return min(self.by_fact.get(fact, ()), key=_SPAN, default=None)

    def withdraw(self, start: int, end: int, section: str) -> None:
        """Forget what a section's rules read in a span that proved not to be that section's."""
        for found in filter(None, (*self.by_fact.values(), self.invalid)):
            found[:] = [s for s in found if s.section != section or not start <= s.span[0] < end]
        self.release((start, end))

    def release(self, span: Span) -> None:
        """Count a span as unread again, so that other rules can read inside it."""
        start, end = span
        self.matched[start:end] = self._kept[start:end] = bytes(end - start)

    def is_ticker(self, word: str) -> bool:
        """In a text that has both cases, a ticker is in capitals, but for an I that was read as an l."""
        return not self.mixed_case or word.isdigit() or word.replace("l", "", 1).isupper()

    def keep(self, span: Span) -> None:
        """Keep a figure from the later rules."""
        self._kept[span[0] : span[1]] = b"\1" * (span[1] - span[0])

    def scan(self, section: str, span: Span, rules: list[Rule] | None = None) -> None:
        flat, lined = self.text.flat, self.text.lined
        unread: dict[str, list[Span]] = {}  # the windows for each sort of figure, until another is read
        for rule in self.grammar.rules[section] if rules is None else rules:
            if rule.unread:
                if rule.unread not in unread:
                    unread[rule.unread] = self.around_unread(rule.unread, span)
                places = unread[rule.unread]
            elif rule.reach:
                places = windows(flat, occurrences(flat, rule.cues, span), rule.reach, list(span))
            else:
                places = [span]
            if not places or (rule.unless and self.by_fact.get(rule.unless)):
                continue
            for start, end in places:
                piece = (lined if rule.lines else flat)[start:end]
                if not rule.cues or any(map(piece.__contains__, rule.cues)):
                    for match in self.grammar.matches(rule.pattern, piece, rule):
                        self._take(match, rule, section, start)
                        unread = {}

    def around_unread(self, sort: str, span: Span) -> list[Span]:
        """The text around each unread figure at which the fragment `sort` matches."""
        flat, kept = self.text.flat, self._kept
        if span not in self._figures:
            starts = self.grammar.pattern("{figure_start}").finditer(flat, *span)
            self._figures[span] = [start.span() for start in starts], sentence_starts(flat, span)
        key = sort, span
        figures = [figure for figure in self._sorted.get(key, self._figures[span][0]) if not kept[figure[0]]]
        if figures and key not in self._sorted:
            fits = self.grammar.pattern(f"{{{sort}}}").match
            figures = [figure for figure in figures if fits(flat, figure[0])]
        self._sorted[key] = figures
        return windows(flat, figures, REACH, self._figures[span][1]) if figures else []

    def _take(self, match: Match, rule: Rule, section: str, offset: int) -> None:
        kept, groups = self._kept, []
        for fact in rule.facts:
            for start, end in match.spans(fact):
                if fact in EXCLUSIVE and kept.find(1, start + offset, end + offset) >= 0:
                    return
                if fact in _WITH_UNITS and self.text.printed.endswith(self.as_units, 0, end + offset):
                    return
                if start < end:
                    groups.append((fact, (start + offset, end + offset)))
        first, last = match.span()
        if not rule.facts:
            self.passed_over.append(((first + offset, last + offset), rule.name))
            self.keep((first + offset, last + offset))
        self.matched[first + offset : last + offset] = b"\1" * (last - first)
        beside: dict[str, Statement] = {}
        for fact, span in groups:
            start, end = span
            if fact in EXCLUSIVE:
                kept[start:end] = self.matched[start:end] = b"\1" * (end - start)
            elif fact != "instrument_type":
                if (fact, span) in self._seen:
                    continue
                self._seen.add((fact, span))
            printed = self.text.printed[start:end]
            try:
                value = FACTS[fact](self.grammar, self.text.flat[start:end], printed)
            except InvalidValue as error:
                self.invalid.append(Statement(fact, str(error), span, rule.name, section, beside))
                continue
            if fact not in TICKERS:
                beside[fact] = statement = Statement(fact, value, span, rule.name, section, beside)
                self.by_fact[fact].append(statement)
                continue
            for word in filter(self.is_ticker, value):
                at = start + printed.index(word)
                beside[fact] = Statement(fact, word.upper(), (at, at + len(word)), rule.name, section, beside)
                self.by_fact[fact].append(beside[fact])
