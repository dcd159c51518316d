"""Which contracts take the place of which, and whose contracts end."""

from notice_parser.event.holdings import Move
from notice_parser.event.ledger import Claim, Ledger
from notice_parser.event.parties import Parties, flag_strangers
from notice_parser.record import Ratio, Successor

FIELD = "/event/successor_contracts"


def read_successors(
    parties: Parties, underlyings: list[str], ratios: list[Ratio], moves: list[Move], ledger: Ledger
) -> list[Successor]:
    found = parties.found
    claims: dict[str, list[Claim[str]]] = {}
    for old in found.of("old_contract"):
        if (new := old.beside.get("new_contract")) and new.value != old.value:
            flag_strangers([Claim(parties.stem(old.value), old.span)], underlyings, ledger)
            claims.setdefault(old.value, []).append(Claim(new.value, new.span))
    for move in moves:  # an example in codes from before April 2019 names the contracts too
        if move.before and len(move.after) == 1:
            was, now = (
                next(
                    (w for w in p.contract.upper().split() if w != p.ticker and parties.stem(w) == p.ticker),
                    None,
                )
                for p in (move.before, move.after[0])
            )
            if was and now and was != now:
                claims.setdefault(was, []).append(Claim(now, move.after[0].span))
    renamed = [Claim(s.value, s.span) for s in found.of("new_ticker") if s.value not in underlyings]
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
