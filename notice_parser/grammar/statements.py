"""What the rules read in one text. A statement is: this fact, this value, this place."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from notice_parser.findings import Span
from notice_parser.grammar.facts import EXCLUSIVE
from notice_parser.grammar.names import Known
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.tokens import Piece, Token
from notice_parser.grammar.values import InvalidValue
from notice_parser.read.text import Text

_READ, _PASSED_OVER = b"\1", b"\2"
_SPAN = attrgetter("span")


class Said(NamedTuple):
    """A statement before it is placed in a text."""

    fact: str
    value: Any
    span: Span
    words: Sequence[Token] = ()


class Offer(NamedTuple):
    """One match of a phrase or a pattern. It holds unless a better one has taken the words of an exclusive fact."""

    rule: str
    accounts_for: Sequence[Span]
    says: Sequence[Said]
    words: Sequence[Token] = ()


@dataclass(slots=True, eq=False)
class Statement:
    fact: str
    value: Any
    span: Span
    rule: str
    section: str
    beside: dict[str, "Statement"]  # the statements of the same match, by fact
    words: Sequence[Token] = ()  # its own
    context: Sequence[Token] = ()  # those of the whole match


class Statements:
    def __init__(self, text: Text, grammar: Grammar) -> None:
        self.text, self.grammar = text, grammar
        self.by_fact: dict[str, list[Statement]] = defaultdict(list)
        self.invalid: list[Statement] = []  # each one's value says what is wrong with it
        self.matched = bytearray(len(text.printed))  # 1 for each character that is accounted for
        self.taken = bytearray(len(text.printed))  # not 0 for each that no other rule may read
        self.known: dict[Known, None] = {}  # the companies and tickers met so far, in order
        self.mixed_case = not (text.printed.islower() or text.printed.isupper())
        self._seen: set[tuple[str, int]] = set()

    def of(self, *facts: str) -> list[Statement]:
        """The statements of these facts, in the order of the text."""
        found: list[Statement] = []
        for fact in facts:
            found += self.by_fact.get(fact, ())
        found.sort(key=_SPAN)
        return found

    def first(self, fact: str) -> Statement | None:
        return min(self.by_fact.get(fact, ()), key=_SPAN, default=None)

    def piece(self, start: int, end: int) -> Piece:
        return Piece(self.text.printed[start:end], self.text.lined[start:end], self.text.flat[start:end])

    def account_for(self, start: int, end: int) -> None:
        self.matched[start:end] = b"\1" * (end - start)

    def take(self, start: int, end: int) -> None:
        self.taken[start:end] = self.matched[start:end] = _READ * (end - start)

    def accept(self, offer: Offer, offset: int, section: str) -> bool:
        """Record a match whose spans count from `offset`, unless it comes too late."""
        taken = self.taken
        wanted = [(start + offset, end + offset, fact) for fact, _, (start, end), _ in offer.says if fact in EXCLUSIVE]
        for start, end, fact in wanted:
            # Several rules may pass over the same words.
            if taken.find(_READ, start, end) >= 0 or (fact != "ignored" and taken.find(_PASSED_OVER, start, end) >= 0):
                return False
        for start, end, fact in wanted:
            taken[start:end] = (_PASSED_OVER if fact == "ignored" else _READ) * (end - start)
        for start, end in offer.accounts_for:
            self.matched[start + offset : end + offset] = _READ * (end - start)
        beside: dict[str, Statement] = {}
        for fact, value, (start, end), words in offer.says:
            statement = Statement(
                fact, value, (start + offset, end + offset), offer.rule, section, beside, words, offer.words
            )
            if isinstance(value, InvalidValue):
                self.invalid.append(statement)
                continue
            beside[fact] = statement
            if fact in EXCLUSIVE or (fact, end + offset) not in self._seen:  # two phrases may say the same thing
                self._seen.add((fact, end + offset))
                self.by_fact[fact].append(statement)
        return True

    def withdraw(self, start: int, end: int, section: str) -> None:
        """Forget what a section's rules read in a span that proved not to be that section's."""
        for found in filter(None, (*self.by_fact.values(), self.invalid)):
            found[:] = [s for s in found if s.section != section or not start <= s.span[0] < end]
        self.release(start, end)

    def release(self, start: int, end: int) -> None:
        """Count a span as unread again, so that other rules can read inside it."""
        self.matched[start:end] = self.taken[start:end] = bytes(end - start)
