"""Running patterns. Each named group that matches is a statement."""

import re
from collections.abc import Iterable
from decimal import Decimal

from notice_parser.findings import Span
from notice_parser.grammar import values
from notice_parser.grammar.facts import FACTS, PARTIES
from notice_parser.grammar.lexicon import Match
from notice_parser.grammar.names import with_names
from notice_parser.grammar.rules import Pattern
from notice_parser.grammar.slots import said_by
from notice_parser.grammar.statements import Offer, Said, Statements
from notice_parser.grammar.tokens import Token, shape_of, tokenize, words_of

_WORD = re.compile(r"\w+")
_LISTS = {"kind_mentioned": ("kind", "loose_kind")}
_BY_THEIR_WORDS = {*PARTIES, "terminated", "not_adjusted"}


def scan(found: Statements, section: str, span: Span, patterns: Iterable[Pattern] | None = None) -> None:
    for pattern in found.grammar.patterns[section] if patterns is None else patterns:
        if pattern.unless and found.by_fact.get(pattern.unless):
            continue
        text, regex = found.text.lined if pattern.lines else found.text.flat, pattern.regex
        for start, end in pattern.places(found, span):
            for match in regex.all(text[start:end]):
                found.accept(_offer(found, pattern, regex.groups, match, start), 0, section)


def _offer(found: Statements, pattern: Pattern, facts: list[str], match: Match, offset: int) -> Offer:
    first, last = match.span()
    spans, says = [(first + offset, last + offset)], []
    if not facts:
        return Offer(pattern.name, spans, [Said("ignored", found.text.quote(spans[0]), spans[0])])
    for fact in facts:
        for start, end in match.spans(fact):
            if start < end:
                says += _said(found, pattern, fact, (start + offset, end + offset))
            if start < first or end > last:  # a group that looks around
                spans.append((start + offset, end + offset))
    return Offer(pattern.name, spans, says, _words(found, spans[0]) if "new_shares" in facts else ())


def _words(found: Statements, span: Span) -> list[Token]:
    piece = found.piece(*span)
    tokens = with_names(tokenize(piece, found.grammar), piece, tuple(found.known), found.mixed_case, found.grammar)
    return words_of(tokens, piece.lined)


def _said(found: Statements, pattern: Pattern, fact: str, span: Span) -> list[Said]:
    sort, text = FACTS[fact], found.text.flat[span[0] : span[1]]
    if sort == "code":
        return [Said(fact, values.code_or_fault(found.grammar, text), span)]
    if sort == "meaning":
        return [Said(fact, _meaning(found, pattern, fact, span), span)]
    if sort == "ticker":
        named = _WORD.finditer(found.text.printed, *span)
        return [Said(fact, word[0].upper(), word.span()) for word in named if _is_ticker(found, pattern, word[0])]
    if sort in ("text", "name"):
        return [Said(fact, found.text.quote(span), span, _words(found, span) if fact in _BY_THEIR_WORDS else ())]
    if sort == "number" and text.isdecimal():
        return [Said(fact, Decimal(text), span)]
    if not (words := _words(found, span)):
        return [Said(fact, values.InvalidValue(f"is no {sort}"), span)]
    return [said_by(fact, words, "")[0]._replace(span=span)]


def _meaning(found: Statements, pattern: Pattern, fact: str, span: Span) -> str | values.InvalidValue:
    for name in _LISTS.get(fact, (fact,)):
        if name in pattern.lexicon.spellings:
            meaning = pattern.lexicon.meaning(name, found.text.flat[span[0] : span[1]])
        else:
            first = (
                found.grammar.entries(name, shape_of(_words(found, span))).get(0)
                if name in found.grammar.lists
                else None
            )
            meaning = first.meaning if first else None
        if meaning:
            return meaning
    return values.InvalidValue(f"is not in the list '{fact}'")


def _is_ticker(found: Statements, pattern: Pattern, word: str) -> bool:
    """In a text that has both cases it is in capitals, but for an I that was read as an l."""
    if pattern.lexicon.meaning("not_ticker", word.lower()) == "word":
        return False
    return not found.mixed_case or word.isdigit() or word.replace("l", "", 1).isupper()
