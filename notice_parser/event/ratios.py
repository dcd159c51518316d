"""Ratios: which way each statement runs, and what the statements agree on."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal
from typing import Literal

from notice_parser.event.ledger import Claim, Ledger
from notice_parser.event.parties import Parties, flag_strangers
from notice_parser.findings import Span
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.grammar.windows import REACH
from notice_parser.method import RATIO_KINDS, canonical, convert, restates, rounds_to
from notice_parser.record import Ratio

FIELD = "/event/ratios"
_MODES: dict[str | None, Literal["replace", "add"]] = {
    **dict.fromkeys(RATIO_KINDS | {"scheme_of_arrangement"}, "replace"),
    **dict.fromkeys(("capitalisation_issue", "unbundling", "rights_offer"), "add"),
}
_CLAUSE_END = re.compile(r"[.;]\s")
_SAME_SHARE = ("share_split", "consolidation", "capitalisation_issue", "rights_offer")


@dataclass
class _Side:
    shares: Decimal
    ticker: str | None
    age: str | None  # "old" or "new", where a word says so


@dataclass
class _Stated:
    """One statement of a ratio, with each way in which it can be read."""

    readings: list[Ratio]
    span: Span
    in_example: bool


def described(ratio: Ratio) -> str:
    new, old = (f" {ticker}" if ticker else "" for ticker in (ratio.new_ticker, ratio.old_ticker))
    return f"{ratio.new_shares:f}{new} for every {ratio.old_shares:f}{old}"


def multiplier(ratio: Ratio) -> Decimal:
    return convert(Decimal(1), ratio)


def read_ratios(
    parties: Parties, kind: str | None, underlyings: list[str], borne_out: Callable[[Ratio], bool], ledger: Ledger
) -> list[Ratio]:
    """`borne_out` says whether the worked example follows a ratio."""
    stated = []
    _share_old_sides(parties.found)
    for statement in parties.found.of("new_shares", "second_shares"):
        if any(not s.value for s in statement.beside.values() if s.fact.endswith("_shares")):
            ledger.flag("invalid-value", "A ratio cannot have no shares on one side.", [statement.span], FIELD)
        elif one := _read(parties, statement, kind, underlyings):
            stated.append(one)
    _fill_tickers(parties, stated, kind, underlyings)
    groups: dict[tuple[str, str], list[_Stated]] = defaultdict(list)
    for one in stated:
        groups[one.readings[0].old_ticker or "", one.readings[0].new_ticker or ""].append(one)
    flag_strangers([Claim(old, some[0].span) for (old, _), some in groups.items() if old], underlyings, ledger)
    ratios: list[Ratio] = []
    for (old, _), some in sorted(groups.items()):
        if kind in RATIO_KINDS:  # one share becomes one other
            targets = [Claim(new, s.span) for (other, new), more in groups.items() if other == old for s in more]
            if some[0].span == min(claim.span for claim in targets):
                Ledger(flags=ledger.flags, disputed=ledger.disputed).agree(
                    FIELD, "ticker-mismatch", "new ticker", targets
                )
            if 2 * len(some) <= len(targets):
                continue
        pointer = f"{FIELD}/{len(ratios)}"
        if (not old or old in underlyings) and (ratio := _agree(pointer, some, kind, borne_out, ledger)):
            ratios.append(ratio)
    return ratios


def _share_old_sides(found: Statements) -> None:
    """In "1 A and 2 B for every 5 C", the further leg has the old side of the ratio beside it."""
    for leg in found.of("further_shares"):
        nearest = min(found.of("new_shares"), key=lambda s: abs(s.span[0] - leg.span[0]), default=None)
        if nearest is None or abs(nearest.span[0] - leg.span[0]) > REACH:
            found.by_fact["stray_figure"].append(leg)
        else:
            old_side = {fact: s for fact, s in nearest.beside.items() if fact.startswith("old_")}
            leg.fact, leg.beside = "new_shares", {**leg.beside, **old_side, "new_shares": leg}
            found.by_fact["new_shares"].append(leg)
    found.by_fact.pop("further_shares", None)


def _side(parties: Parties, beside: dict[str, Statement], name: str) -> _Side:
    phrase = beside[f"{name}_party"].value if f"{name}_party" in beside else ""
    ticker = parties.resolve(phrase)
    # "New" in New Europe Ltd is part of a name.
    words = [word for word in phrase.lower().split() if not any(word in some for some, _ in parties.names)]
    ages = {parties.found.grammar.meaning("age", word) for word in words} - {None}
    shares = beside[f"{name}_shares"].value if f"{name}_shares" in beside else Decimal(1)
    return _Side(shares, ticker, ages.pop() if len(ages) == 1 else None)


def _read(parties: Parties, statement: Statement, kind: str | None, underlyings: list[str]) -> _Stated | None:
    grammar, beside = parties.found.grammar, statement.beside
    directed = statement.fact == "new_shares"
    if not directed and "first_shares" not in beside:
        return None
    one, other = (_side(parties, beside, name) for name in (("old", "new") if directed else ("first", "second")))
    if "legend" in beside:
        legend = grammar.pattern(r":| to ").split(beside["legend"].value.strip("()"), 1)
        for side, words in zip((one, other), legend, strict=False):
            side.age = next(filter(None, (grammar.meaning("age", word) for word in words.lower().split())), side.age)
            side.ticker = side.ticker or parties.resolve(words)
    figures = sorted(s.span for s in beside.values() if s.fact.endswith("_shares"))
    start = min(s.span[0] for s in beside.values())
    between = parties.found.text.flat[figures[0][1] if len(figures) > 1 else start : figures[-1][0]]
    by_size = kind in ("share_split", "consolidation") and (
        not directed or grammar.pattern("{bare_for}").fullmatch(between)
    )

    def oldness(side: _Side) -> tuple[int, int]:
        by_ticker = 0 if side.ticker is None else 1 if side.ticker in underlyings else -1
        return by_ticker, {"old": 1, "new": -1, None: 0}[side.age]

    (ticker_a, age_a), (ticker_b, age_b) = oldness(one), oldness(other)
    # Naming the underlying on one side alone shows nothing where both sides are the same share.
    lean = (ticker_a - ticker_b if kind not in _SAME_SHARE else 0) or age_a - age_b
    is_equation = "=" in between
    if directed and not by_size and not (lean < 0 and (is_equation or (ticker_a, ticker_b) == (-1, 1))):
        orders = [(one, other)]
    elif lean or one.shares == other.shares:
        orders = [(one, other) if lean >= 0 else (other, one)]
    elif by_size:
        orders = [(one, other) if (one.shares < other.shares) == (kind == "share_split") else (other, one)]
    else:
        orders = [(one, other), (other, one)]
    phrase = parties.found.text.flat[max(0, start - 12) : max(s.span[1] for s in beside.values())]
    on_top = kind == "share_split" and directed and grammar.pattern("{on_top}").search(phrase)
    readings = []
    for old, new in orders:
        modes = ["add" if on_top else _MODES.get(kind)]
        if kind == "capitalisation_issue" and new.shares > old.shares and grammar.pattern("{in_all}").search(between):
            modes = ["replace", "add"] if is_equation else ["replace"]
        readings += [
            Ratio(
                old_ticker=old.ticker,
                old_shares=canonical(old.shares),
                new_ticker=new.ticker,
                new_shares=canonical(new.shares),
                mode=mode,
            )
            for mode in modes
        ]
    span = (figures[0][0] if len(figures) > 1 else start), figures[-1][1]
    return _Stated(readings, span, statement.section == "example")


def _fill_tickers(parties: Parties, stated: list[_Stated], kind: str | None, underlyings: list[str]) -> None:
    """A side that names nobody is the one that the rest of the notice leaves."""
    readings = [reading for one in stated for reading in one.readings]
    named = {reading.new_ticker for reading in readings if reading.new_ticker}
    announced = parties.given_by("new_ticker", "new_contract")
    others = {ticker for _, ticker in parties.names} - set(underlyings)
    issuers = [s for s in parties.found.of("issuer") if parties.stem(s.value) in underlyings and s.section != "subject"]
    for one, reading in ((each, way) for each in stated for way in each.readings):
        if reading.old_ticker is None and len(underlyings) == 1:
            reading.old_ticker = underlyings[0]
        elif reading.old_ticker is None:  # of several, the only one named since the last ratio
            since = max((other.span[1] for other in stated if other.span[1] <= one.span[0]), default=0)
            named_since = {parties.stem(s.value) for s in issuers if since <= s.span[0] < one.span[0]}
            if len(named_since) != 1:  # or the only one in its own clause
                clause = _CLAUSE_END.split(parties.found.text.printed[max(since, one.span[0] - REACH) : one.span[0]])
                named_since = set(parties.tickers(clause[-1])) & set(underlyings)
            reading.old_ticker = named_since.pop() if len(named_since) == 1 else None
        if reading.new_ticker is None:
            choices = named or announced or (set(filter(None, [reading.old_ticker])) if kind in _SAME_SHARE else others)
            reading.new_ticker = next(iter(choices)) if len(choices) == 1 else None
            if not choices and kind == "name_change":
                reading.new_ticker = reading.old_ticker


def _supports(claim: Claim[Ratio], candidate: Claim[Ratio]) -> bool:
    """By proportion. A rounded ratio per share supports the exact one, as does an example's whole holding."""
    one, other = claim.value, candidate.value
    if multiplier(one) == multiplier(other):
        return True
    if one.mode != other.mode:
        return False
    new, old = (
        one.old_shares * other.new_shares / other.old_shares,
        one.new_shares * other.old_shares / other.new_shares,
    )
    if claim.in_example and one.old_shares > other.old_shares:
        return rounds_to(new, one.new_shares) or rounds_to(new, one.new_shares, ROUND_DOWN)
    return restates(one.new_shares, new) or (one.new_shares == 1 and restates(one.old_shares, old))


def _agree(
    pointer: str, stated: list[_Stated], kind: str | None, borne_out: Callable[[Ratio], bool], ledger: Ledger
) -> Ratio | None:
    claims = [Claim(one.readings[0], one.span, one.in_example) for one in stated if len(one.readings) == 1]
    for one in (unclear for unclear in stated if len(unclear.readings) > 1):
        options = [Claim(reading, one.span, one.in_example) for reading in one.readings]
        fitting = [option for option in options if any(_supports(option, claim) for claim in claims)]
        fitting = fitting or [option for option in options if borne_out(option.value)]
        if not fitting and not claims:
            ways = " or ".join(described(reading) for reading in one.readings)
            ledger.flag("ratio-unclear", f"Nothing shows how to read this ratio: {ways}.", [one.span], FIELD)
            ledger.disputed.add(FIELD)
            return None
        claims.append((fitting or options)[0])
    claims.sort(key=lambda claim: (claim.in_example, claim.value.mode != _MODES.get(kind), claim.span))
    for claim in claims:  # equal proportions are one value, in the figures that state it first
        claim.value = next(c.value for c in claims if multiplier(c.value) == multiplier(claim.value))
    ratio = ledger.agree(pointer, "ratio-mismatch", "ratio", claims, _supports, borne_out, show=described)
    if pointer in ledger.disputed:
        ledger.disputed.add(FIELD)
    ledger.cite(FIELD, ledger.evidence.get(pointer, ()))
    return ratio
