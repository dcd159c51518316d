"""Accounting for everything: what no rule read, and what was read only once."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from notice_parser.checks.derived import accounted_for
from notice_parser.checks.scaling import follows_a_ratio
from notice_parser.event.ledger import Claim
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag, Span, counted, listed
from notice_parser.grammar import values
from notice_parser.method import CASH_KINDS, RATIO_KINDS, restates

_FIGURE = re.compile(r"(?:\d{1,3}(?:[ ']\d{3})++|\d)[\d.,]*(?<![.,])")
_WORD_END = re.compile(r"\W")
_UNMATCHED = re.compile(b"\0+")
_FILLER = re.compile(r"(?:[\s,;.:•()-]|\band\b)*")


def _unchecked_claims(reading: Reading) -> list[Claim[Decimal]]:
    """The figures that an example names in words, but that no check of this kind of event holds against anything."""
    claims = reading.example.roles.claims
    if reading.event.type in CASH_KINDS or reading.event.type is None:
        return []
    closes = [*claims.get("close", ()), *claims.get("spot_price", ())]
    unchecked = [claim for claim in closes if claim.value != closes[0].value]
    if not follows_a_ratio(reading):
        names = ["adjusted_price", "position_factor", "option_factor", "factor", "old_strike", "new_strike"]
    else:
        names = [] if claims.get("new_strike") else ["old_strike"]
    return unchecked + [claim for name in names for claim in claims.get(name, ())]


def _checked_claims(reading: Reading) -> list[Decimal]:
    unchecked = _unchecked_claims(reading)
    return [claim.value for some in reading.example.roles.claims.values() for claim in some if claim not in unchecked]


def _known_figures(reading: Reading) -> set[Decimal]:
    event, example = reading.event, reading.example
    known = {abs(o.value) for c in example.exact for o in c.operands + c.results if o.value}
    known.update(_checked_claims(reading), reading.amounts.deducted.values())
    known.update(figure for money in reading.amounts.money.values() if money for figure in (money.amount, money.cents))
    known.update(shares for ratio in event.ratios for shares in (ratio.old_shares, ratio.new_shares))
    known.update(abs(p.quantity) for move in reading.moves for p in (move.before, *move.after) if p)
    return known | {event.exchange_rate} if event.exchange_rate else known


def unread_figures(reading: Reading) -> list[Span]:
    """Figures of the subject, the terms and the example that no rule read, and that nothing accounts for."""
    loose = dict(_unmatched(reading)) | dict(_unplaced_amounts(reading))
    loose |= {statement.span: statement.value for statement in reading.found.of("count")}
    loose |= {claim.span: claim.value for claim in _unchecked_claims(reading)}
    valued, known = {span: value for span, value in loose.items() if value is not None}, _known_figures(reading)
    placed = {span for span, value in valued.items() if _repeats(value, known)}
    if len(placed) < len(valued):
        placed |= accounted_for(reading, valued)
    strays = [statement.span for statement in reading.found.of("stray_figure")]
    return sorted([*loose.keys() - placed, *strays, *_unplaced_dates(reading)])


def _repeats(value: Decimal, known: set[Decimal]) -> bool:
    return value in known or any(restates(value, figure) for figure in known)


def _unmatched(reading: Reading) -> Iterator[tuple[Span, Decimal | None]]:
    found = reading.found
    for start, end in reading.spans("terms", "example") + [s.span for s in found.of("subject")[:1]]:
        for figure in _FIGURE.finditer(found.text.flat, start, end):
            if found.matched.find(0, *figure.span()) >= 0 and not _is_in_a_name(reading, figure.span()):
                try:
                    yield figure.span(), values.decimal(figure[0])
                except values.InvalidValue:
                    yield figure.span(), None


def _is_in_a_name(reading: Reading, span: Span) -> bool:
    """A ticker, a word of a code such as CA1, or a basket's code such as BSK412."""
    flat, grammar = reading.found.text.flat, reading.found.grammar
    if not flat[span[0] - 1].isalpha() and not flat[span[1] : span[1] + 1].isalpha():
        return flat[span[0] : span[1]] in reading.parties.known
    before = _WORD_END.split(flat[max(0, span[0] - 20) : span[0]])[-1]
    word = before + flat[span[0] : span[1]] + _WORD_END.split(flat[span[1] : span[1] + 20])[0]
    is_basket = grammar.pattern("{basket_code}").fullmatch(word)
    parties = reading.parties
    return bool(parties.stem(word.upper()) in parties.known or grammar.meaning("code_word", word) or is_basket)


def _unplaced_amounts(reading: Reading) -> Iterator[tuple[Span, Decimal | None]]:
    """An amount in another currency than the example's has no value that anything could account for."""
    example = reading.example
    figures = {abs(o.value) for c in example.exact for o in c.operands + c.results if o.value}
    figures |= {*_checked_claims(reading), *reading.amounts.deducted.values()}
    amounts = [money for money in reading.amounts.money.values() if money]
    for statement in reading.found.of("amount"):
        value, currency = statement.value
        in_example = value.scaleb(2) if example.roles.in_cents else value
        declared = any(money.currency == currency and restates(value, money.amount) for money in amounts)
        if not declared and not _repeats(in_example, figures):
            is_new = currency == "ZAR" and not _repeats(in_example, _known_figures(reading))
            yield statement.span, in_example if is_new else None
    if reading.event.type not in CASH_KINDS:  # only a cash event's example is held against its amounts
        stated = [claim for name in ("deduction", "ordinary") for claim in example.roles.claims.get(name, ())]
        yield from ((c.span, None) for c in stated if not any(restates(c.value, money.amount) for money in amounts))


def _unplaced_dates(reading: Reading) -> list[Span]:
    found, dated = reading.found, reading.notice.date
    placed = found.of("notice_date", "ex_date", "last_day_to_trade", "ldt_hint", "other_date")
    known: set[date | None] = {s.value.near(dated) for s in placed} | {reading.event.ex_date}
    known |= {contract.expiry for contract in reading.event.contracts}
    disputed = {span for flag in reading.ledger.flags for span in flag.spans}
    return [
        s.span for s in found.of("date", "ex_date_hint") if s.value.near(dated) not in known and s.span not in disputed
    ]


def unread_rows(reading: Reading) -> list[Span]:
    found = reading.found
    spans = [s.span for s in found.of("stray_row")]
    for start, end in reading.spans("table"):
        for gap in _UNMATCHED.finditer(found.matched, start, end):
            if gap.end() - gap.start() > 1 and not _FILLER.fullmatch(found.text.flat, *gap.span()):
                spans.append(gap.span())
    return sorted(spans)


def check_all_was_read(reading: Reading) -> Iterator[Flag]:
    quote = reading.found.text.quote
    if figures := unread_figures(reading):
        message = f"No rule could place {counted(len(figures), 'figure')}: {listed(map(quote, figures[:50]))}."
        yield Flag("unread-figure", message, figures)
    if rows := unread_rows(reading):
        message = f"No rule could read this in the contract list: {listed(map(quote, rows[:50]))}."
        yield Flag("unread-row", message, rows, "/event/contracts")


def check_confirmed(reading: Reading) -> Iterator[Flag]:
    event, example = reading.event, reading.example
    used = {o.value for c in example.exact for o in c.operands}
    for name, money in reading.amounts.money.items():
        deducted = name == "rate" and bool(example.values.keys() & {"adjusted_price", "position_factor"})
        confirmed = money and (money.amount in used or (deducted and money.currency == "ZAR"))
        if money and len(spans := reading.places(name)) == 1 and not confirmed:
            message = f"The {name.replace('_', ' ')} is stated once, and nothing in the notice confirms it."
            yield Flag("unconfirmed", message, spans, f"/event/{name}")
    for index, ratio in enumerate(event.ratios):
        moved = any(m.before and m.after and m.before.ticker in (None, ratio.old_ticker) for m in reading.moves)
        factors = example.roles.values("position_factor", "option_factor", "factor")
        worked = ratio.new_shares in used or (event.type in RATIO_KINDS and (factors or example.exact))
        moved &= ratio.mode == "replace" or event.type in RATIO_KINDS
        if len(spans := reading.places(f"ratios/{index}")) == 1 and not moved and not worked:
            message = "The ratio is stated once, and nothing in the notice confirms it."
            yield Flag("unconfirmed", message, spans, f"/event/ratios/{index}")
