"""Running a section's rules. Each named group that matches is a statement: this fact, this value, this place."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from notice_parser.findings import Span
from notice_parser.grammar.facts import EXCLUSIVE, FACTS, TICKERS
from notice_parser.grammar.rules import Grammar, Match, Rule, matches
from notice_parser.grammar.values import InvalidValue
from notice_parser.read.text import Text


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
        self.mixed_case = not (text.printed.islower() or text.printed.isupper())

    def of(self, *facts: str) -> list[Statement]:
        """The statements of these facts, in the order of the text."""
        found = [statement for fact in facts for statement in self.by_fact.get(fact, ())]
        return sorted(found, key=lambda statement: statement.span) if len(found) > 1 else found

    def first(self, fact: str) -> Statement | None:
        return next(iter(self.of(fact)), None)

    def withdraw(self, start: int, end: int, section: str) -> None:
        """Forget what a section's rules read in a span that proved not to be that section's."""
        for found in (*self.by_fact.values(), self.invalid):
            found[:] = [s for s in found if s.section != section or not start <= s.span[0] < end]
        self.release((start, end))

    def drop(self, unwanted: Collection[Statement]) -> None:
        """Forget these statements, and the others of their matches."""
        gone = {id(other) for statement in unwanted for other in (statement, *statement.beside.values())}
        for fact in {fact for statement in unwanted for fact in statement.beside}:
            self.by_fact[fact] = [statement for statement in self.by_fact[fact] if id(statement) not in gone]
        for statement in unwanted:
            for other in statement.beside.values():
                self.release(other.span)

    def release(self, span: Span) -> None:
        """Count a span as unread again, so that other rules can read inside it."""
        start, end = span
        self.matched[start:end] = self._kept[start:end] = bytes(end - start)

    def is_ticker(self, word: str) -> bool:
        """In a text that has both cases, a ticker is in capitals, but for an I that was read as an l."""
        return not self.mixed_case or word.isdigit() or word.replace("l", "", 1).isupper()

    def scan(self, section: str, span: Span, rules: list[Rule] | None = None) -> None:
        start, end = span
        flat, lined = self.text.flat[start:end], self.text.lined[start:end]
        for rule in self.grammar.rules[section] if rules is None else rules:
            if rule.cues and not any(map(flat.__contains__, rule.cues)):
                continue
            if rule.unless and self.by_fact.get(rule.unless):
                continue
            for match in matches(rule.pattern, lined if rule.lines else flat, rule):
                self._take(match, rule, section, start)

    def _take(self, match: Match, rule: Rule, section: str, offset: int) -> None:
        groups = [
            (fact, start + offset, end + offset)
            for fact in rule.facts
            for start, end in match.spans(fact)
            if start < end
        ]
        kept = self._kept
        for fact, start, end in groups:
            if fact in EXCLUSIVE and kept.find(1, start, end) >= 0:
                return
        first, last = match.start() + offset, match.end() + offset
        if not rule.facts:
            self.passed_over.append(((first, last), rule.name))
            kept[first:last] = b"\1" * (last - first)
        self.matched[first:last] = b"\1" * (last - first)
        beside: dict[str, Statement] = {}
        for fact, start, end in groups:
            if fact in EXCLUSIVE:
                kept[start:end] = b"\1" * (end - start)
            elif (fact, (start, end)) in self._seen and fact != "instrument_type":
                continue
            else:
                self._seen.add((fact, (start, end)))
            printed = self.text.printed[start:end]
            try:
                value = FACTS[fact](self.grammar, self.text.flat[start:end], printed)
            except InvalidValue as error:
                self.invalid.append(Statement(fact, str(error), (start, end), rule.name, section, beside))
                continue
            if fact not in TICKERS:
                beside[fact] = Statement(fact, value, (start, end), rule.name, section, beside)
                self.by_fact[fact].append(beside[fact])
                continue
            for word in filter(self.is_ticker, value):
                at = start + printed.index(word)
                beside[fact] = Statement(fact, word.upper(), (at, at + len(word)), rule.name, section, beside)
                self.by_fact[fact].append(beside[fact])
