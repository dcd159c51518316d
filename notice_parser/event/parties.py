"""Who the notice is about: the underlyings, and which ticker a phrase stands for."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from notice_parser.event.ledger import Claim, Ledger, claims_of
from notice_parser.findings import Flag, Span, listed
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.method import CASH_KINDS
from notice_parser.record import Underlying

FIELD = "/event/underlyings"
_PARTIES = ("old_party", "new_party", "first_party", "second_party")
_LOOK_ALIKES = str.maketrans("L10", "IIO")
_CAPITALISED = re.compile(r"(?:(?:[A-Z\d(][\w.&')-]*|&|plc) )*+[\w.&')-]*\Z")


class Parties:
    """The tickers and company names that a notice uses."""

    def __init__(self, found: Statements) -> None:
        self.found = found
        self.in_subject = [s for s in found.of("issuer") if s.section == "subject"]
        self.with_contracts = {row.value.underlying for row in found.by_fact["code"]}
        self.known = self.with_contracts | {s.value for s in found.of("issuer", "underlying", "new_ticker")}
        self.known |= {word for s in found.of(*_PARTIES) if (word := self._stranger(s.value))}
        legends = (side for s in found.of("legend") for side in s.value.strip("()").split(":"))
        self.known |= set(filter(None, map(self._stranger, legends)))
        self.names = [(self.name_words(s), self.stem(s.value)) for s in found.of("issuer")]

    def stem(self, ticker: str) -> str:
        """ROC for ROCQ, a code from before April 2019."""
        is_old_code = ticker[:-1] in self.known and self.found.grammar.meaning("code_letter", ticker[-1].lower())
        return ticker[:-1] if is_old_code and ticker not in self.with_contracts else ticker

    def name_words(self, issuer: Statement) -> list[str]:
        """The distinctive words of the name before a bracketed ticker."""
        name = issuer.beside["issuer_name"].value if "issuer_name" in issuer.beside else ""
        if issuer.section != "subject" and (run := _CAPITALISED.search(name)):
            name = run[0]
        words = re.findall(r"[\w.]*\w", name.lower())
        return [word for word in words if not self.found.grammar.meaning("company", word)]

    def _stranger(self, phrase: str) -> str | None:
        """A ticker that only a ratio names. In a text of one case, it must be the whole phrase."""
        words = re.findall(r"\w+", phrase)
        for word in words if self.found.mixed_case or len(words) == 1 else ():
            shaped = (
                3 <= len(word) <= (7 if self.found.mixed_case else 4)
                and not word.isdigit()
                and self.found.is_ticker(word)
            )
            if shaped and "(" not in phrase and not self.found.grammar.meaning("not_ticker", word.lower()):
                return str(word.upper())
        return None

    def tickers(self, phrase: str) -> list[str]:
        """The known tickers in a phrase, bracketed ones first."""
        words = re.findall(r"\((\w+)\)", phrase) + re.findall(r"\w+", phrase)
        stems = (self.stem(word.upper()) for word in words if self.found.is_ticker(word))
        return list(dict.fromkeys(stem for stem in stems if stem in self.known))

    def resolve(self, phrase: str) -> str | None:
        """The ticker that a phrase gives, or whose company it names."""
        tickers = self.tickers(phrase)
        named = self._by_name(re.findall(r"[\w.]*\w", phrase.lower()))
        # The first word of a name can look like a ticker: NEPI Rockcastle.
        return named if named and (not tickers or not self._is_declared(tickers[0])) else next(iter(tickers), None)

    def _is_declared(self, ticker: str) -> bool:
        return ticker in self.with_contracts or any(ticker == other for _, other in self.names)

    def _by_name(self, words: list[str]) -> str | None:
        scores: dict[str, int] = {}
        for name, ticker in self.names:
            shared = [word for word in name if word in words]
            if any(not self.found.grammar.meaning("not_ticker", word) for word in shared):
                scores[ticker] = max(scores.get(ticker, 0), len(shared) + (name[0] in shared))
        best = [ticker for ticker, score in scores.items() if score == max(scores.values())]
        return best[0] if len(best) == 1 else None

    def ticker_of_contract(self, words: str) -> str | None:
        """The ticker in "20MAR25 KRF PHY" or "Sep17 KRFQ Futures", whether or not it is a known one."""
        code = self.found.grammar.pattern(r"{month} ?\d\d ({ticker})").search(words.lower())
        if code and not self.found.grammar.meaning("not_ticker", code[1]):
            return self.stem(code[1].upper())
        return next(iter(self.tickers(words)), None)

    def given_by(self, *facts: str) -> set[str]:
        return {ticker for s in self.found.of(*facts) if (ticker := self.resolve(s.value))}


def repair_tickers(found: Statements, ledger: Ledger) -> None:
    """Read LIFl as LIFI where the notice's own contracts, or most of its mentions, spell it so."""
    mentions = found.of("issuer", "underlying")
    spellings = {s.value for s in mentions} | {row.value.underlying for row in found.by_fact["code"]}
    if len({ticker.translate(_LOOK_ALIKES) for ticker in spellings}) == len(spellings):
        return
    sound = [
        row.value.underlying for row in found.by_fact["code"] if row.value.underlying in found.text.quote(row.span)
    ]
    sound += [s.value for s in mentions if found.text.quote(s.span).isupper()]
    spelling = {
        ticker.translate(_LOOK_ALIKES): ticker
        for ticker in reversed([ticker for ticker, _ in Counter(sound).most_common()])
    }
    for statement in mentions + found.by_fact["code"]:
        ticker = statement.value.underlying if statement.fact == "code" else statement.value
        right = spelling.get(ticker.translate(_LOOK_ALIKES), ticker)
        if right != ticker and (ticker not in sound or not ticker.isalpha()) and not ticker.isdigit():
            message = f'"{found.text.quote(statement.span)}" was read with the ticker {right}, as it is elsewhere.'
            ledger.flags.append(Flag("ticker-repaired", message, [statement.span], FIELD, right, ticker))
            if statement.fact == "code":
                text = statement.value.text.replace(f" {ticker} ", f" {right} ")
                statement.value = statement.value._replace(text=text, underlying=right)
            else:
                statement.value = right


def read_underlyings(parties: Parties, kind: str | None, ledger: Ledger) -> list[Underlying]:
    found = parties.found
    incoming = parties.given_by("new_party", "new_ticker", "new_contract")
    stated = [Claim(parties.stem(s.value), s.span) for s in found.of("underlying") if _counts(parties, s, kind)]
    supported = {claim.value for claim in stated} | parties.with_contracts | parties.given_by("old_party")
    named = _named_in_subject(parties, supported, incoming)
    stated = [claim for claim in stated if claim.value in named or claim.value not in incoming]
    if len(named) > 1 or (named and named.keys() <= supported):
        tickers = set(named)
        tickers |= {claim.value for claim in stated} & (parties.with_contracts | parties.given_by("old_party"))
        flag_strangers(stated + _under_another_ticker(parties, named, incoming), tickers, ledger)
    elif not named and len(supported & {claim.value for claim in stated} & parties.given_by("old_party")) > 1:
        tickers = {claim.value for claim in stated}
    else:
        claims = claims_of(named.values()) + stated + _under_another_ticker(parties, named, incoming)
        claims += {row.value.underlying: Claim(row.value.underlying, row.span) for row in found.of("code")}.values()
        claims = claims or claims_of(found.of("issuer")[:1])
        tickers = {winner} if (winner := ledger.agree(FIELD, "ticker-mismatch", "underlying", claims)) else set()
    underlyings = []
    for index, ticker in enumerate(sorted(tickers)):
        mentions = [s for s in found.of("issuer", "underlying") if parties.stem(s.value) == ticker]
        spans = [s.span for s in mentions] or [row.span for row in found.of("code")[:1]]
        ledger.cite(f"{FIELD}/{index}/ticker", spans)
        ledger.cite(FIELD, spans)
        name = named[ticker].beside.get("issuer_name") if ticker in named else None
        ledger.cite(f"{FIELD}/{index}/name", [name.span] if name else [])
        underlyings.append(
            Underlying(
                ticker=ticker,
                name=name.value.upper().strip(" :,").removesuffix(" -").removesuffix(" –") if name else None,
            )
        )
    return underlyings


def _counts(parties: Parties, statement: Statement, kind: str | None) -> bool:
    """Outside cash events, the company that "has announced" something may be the other party."""
    bracketed = parties.found.text.flat[statement.span[1] : statement.span[1] + 1] == ")"
    return kind in CASH_KINDS or not bracketed


def _named_in_subject(parties: Parties, supported: set[str], incoming: set[str]) -> dict[str, Statement]:
    """The subject's issuers, but for one that it names as the new company."""
    kinds = [s.span[0] for s in parties.found.of("kind", "loose_kind") if s.section == "subject"]
    named: dict[str, Statement] = {}
    for issuer in parties.in_subject:
        ticker = parties.stem(issuer.value)
        after_kind = any(parties.in_subject[0].span[0] < at < issuer.span[0] for at in kinds)
        if ticker in supported or not (ticker in incoming or after_kind) or len(parties.in_subject) == 1:
            named.setdefault(ticker, issuer)
    return named


def _under_another_ticker(parties: Parties, named: dict[str, Statement], incoming: set[str]) -> list[Claim[str]]:
    """Where the terms name the subject's company, the ticker that they give it."""
    names = [words for issuer in named.values() if (words := parties.name_words(issuer))]
    return [
        Claim(parties.stem(s.value), s.span)
        for s in parties.found.of("issuer")
        if s.section != "subject" and parties.stem(s.value) not in incoming
        if any(parties.name_words(s)[-len(name) :] == name for name in names)
    ]


def flag_strangers(claims: Iterable[Claim[str]], tickers: Collection[str], ledger: Ledger) -> None:
    """Each claim should name one of `tickers`."""
    strangers: dict[str, set[Span]] = {}
    for claim in claims:
        if tickers and claim.value not in tickers:
            strangers.setdefault(claim.value, set()).add(claim.span)
    for ticker, spans in strangers.items():
        expected = listed(sorted(tickers))
        message = f"The notice says {ticker} here, where the rest of it has {expected}."
        ledger.flags.append(Flag("ticker-mismatch", message, sorted(spans), FIELD, expected, ticker))
