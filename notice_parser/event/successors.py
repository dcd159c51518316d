"""Which contracts take the place of which, and whose contracts end."""

import re
from collections.abc import Iterator

from notice_parser.event.ledger import Claim, Ledger
from notice_parser.event.parties import Parties, flag_strangers
from notice_parser.record import Ratio, Successor

FIELD = "/event/successor_contracts"


def read_successors(
    parties: Parties, kind: str | None, underlyings: list[str], ratios: list[Ratio], ledger: Ledger
) -> list[Successor]:
    found = parties.found
    claims: dict[str, list[Claim[str]]] = {}
    for old in found.of("old_contract"):
        if (new := old.beside.get("new_contract")) and new.value != old.value:
            flag_strangers([Claim(parties.stem(old.value), old.span)], underlyings, ledger)
            claims.setdefault(old.value, []).append(Claim(new.value, new.span))
    renamed = [
        Claim(ticker, s.span) for s in found.of("new_ticker") if (ticker := parties.stem(s.value)) not in underlyings
    ]
    if kind == "name_change" and not renamed:  # the one other ticker that it names
        renamed = [
            Claim(ticker, s.span) for s in found.of("issuer") if (ticker := parties.stem(s.value)) not in underlyings
        ]
    moving = {(r.old_ticker, r.new_ticker) for r in ratios if r.mode == "replace"}
    if not ratios and len(underlyings) == 1:
        moving = {(underlyings[0], claim.value) for claim in renamed}
    for was, now in moving:
        if was and now and was != now:
            for code, claim in _old_codes(parties, was, now):
                claims.setdefault(code, []).append(claim)
    if ratios:
        flag_strangers(renamed, {ratio.new_ticker for ratio in ratios if ratio.new_ticker}, ledger)
    elif renamed and len(underlyings) == 1 and claims.keys() <= set(underlyings):
        claims.setdefault(underlyings[0], []).extend(renamed)
    successors: list[Successor] = []
    for code, some in sorted(claims.items()):
        ticker = parties.stem(code)
        letter = code[len(ticker) :]
        expected = {f"{r.new_ticker}{letter}" for r in ratios if r.old_ticker == ticker and r.new_ticker}
        flag_strangers(some, expected, ledger)
        some = [claim for claim in some if not expected or claim.value in expected]
        pointer = f"{FIELD}/{len(successors)}"
        if ticker in underlyings and (
            successor := ledger.agree(pointer, "ticker-mismatch", f"successor of {code}", some)
        ):
            successors.append(Successor(old=code, new=successor))
    return successors


def _old_codes(parties: Parties, was: str, now: str) -> Iterator[tuple[str, Claim[str]]]:
    """However it is worded: a notice that moves KRF to VLG, and names KRFQ and VLGQ, moves the one to the other."""
    text, grammar = parties.found.text.printed.lower(), parties.found.grammar
    for code in re.finditer(rf"\b{re.escape(now.lower())}([a-z])\b", text):
        old = f"{was.lower()}{code[1]}"
        if grammar.meaning("code_letter", code[1]) and re.search(rf"\b{re.escape(old)}\b", text):
            yield old.upper(), Claim(code[0].upper(), code.span())


def read_terminated(parties: Parties, kind: str | None, underlyings: list[str], ledger: Ledger) -> list[str]:
    terminated: set[str] = set()
    statements = parties.found.of("terminated")
    for statement in statements:
        named = parties.tickers(statement.value)
        terminated |= set(underlyings).intersection(named or underlyings)
    if kind == "termination" and not statements:
        ledger.cite("/event/terminated", ledger.evidence.get("/event/type", ()))
        return underlyings
    ledger.cite("/event/terminated", (statement.span for statement in statements if terminated))
    return sorted(terminated)
