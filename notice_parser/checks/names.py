"""Names and tickers that were left behind when a notice was made from another issuer's."""

from collections.abc import Iterator

from notice_parser.event.parties import FIELD
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag
from notice_parser.method import CASH_KINDS


def _shares_a_word(name: str, words: list[str]) -> bool:
    """By a word's start, since subjects shorten names."""
    return any(word[:4] in name.lower().replace(" ", "") for word in words)


def check_names(reading: Reading) -> Iterator[Flag]:
    """The new ticker beside the old name."""
    parties, grammar = reading.parties, reading.found.grammar
    names = {s.value: (s, parties.name_words(s)) for s in parties.in_subject}
    renamed = reading.event.type == "name_change"
    for issuer in reading.found.of("issuer"):
        if issuer.value in names and issuer.section != "subject" and "issuer_name" in issuer.beside and not renamed:
            (subject, words), name = names[issuer.value], issuer.beside["issuer_name"]
            is_a_name = parties.name_words(issuer) and grammar.meaning(
                "company", name.value.lower().split()[-1].rstrip(".")
            )
            if is_a_name and words and not _shares_a_word(name.value, words):
                message = (
                    f"The subject calls {issuer.value} {subject.beside['issuer_name'].value}, but the terms do not."
                )
                yield Flag("name-mismatch", message, [issuer.span, subject.beside["issuer_name"].span], FIELD)


def check_declarer(reading: Reading) -> Iterator[Flag]:
    words = [word for issuer in reading.parties.in_subject for word in reading.parties.name_words(issuer)]
    for declarer in reading.found.of("declarer")[:1] if words and reading.event.type in CASH_KINDS else ():
        if not _shares_a_word(declarer.value, words):
            yield Flag("name-mismatch", "The company that declares it is not the subject's.", [declarer.span], FIELD)


def check_tickers_mentioned(reading: Reading) -> Iterator[Flag]:
    """Only capitals tell a ticker from a word."""
    parties, found = reading.parties, reading.found
    if not found.mixed_case or reading.ledger.disputed:
        return
    known = parties.known | {code for pair in reading.event.successor_contracts for code in (pair.old, pair.new)}
    known |= {word.upper() for words, _ in parties.names for word in words}
    for mention in found.of("mentioned"):
        before = found.text.printed[mention.span[0] - 4 : mention.span[0]]
        if not before.isupper() and not {mention.value, parties.stem(mention.value)} & known:
            message = f"The notice names {mention.value} here, and nowhere says what that is."
            yield Flag("name-mismatch", message, [mention.span], FIELD)


def check_successor_is_not_terminated(reading: Reading) -> Iterator[Flag]:
    event, found = reading.event, reading.found
    incoming = {ratio.new_ticker for ratio in event.ratios} - {underlying.ticker for underlying in event.underlyings}
    for ending in found.of("terminated"):
        for named in found.of("underlying"):
            if named.value in incoming and ending.span[0] <= named.span[0] < ending.span[1]:
                message = f"The notice seems to terminate the contracts on {named.value}, which positions move to."
                yield Flag("name-mismatch", message, [named.span], "/event/terminated")
