"""All that was read in one text, put together. The checks take it from here."""

from dataclasses import dataclass
from decimal import Decimal

from notice_parser.event import header
from notice_parser.event.contracts import read_contracts
from notice_parser.event.dates import read_dates
from notice_parser.event.example import Example, read_example
from notice_parser.event.holdings import Move, read_moves
from notice_parser.event.kind import read_kind
from notice_parser.event.ledger import Claim, Ledger
from notice_parser.event.money import Amounts, assign_amounts, read_amounts
from notice_parser.event.parties import Parties, read_underlyings, repair_tickers
from notice_parser.event.ratios import multiplier, read_ratios
from notice_parser.event.roles import CashRoles, Roles, stated_quantities
from notice_parser.event.successors import read_successors, read_terminated
from notice_parser.findings import Span
from notice_parser.grammar.arithmetic import Calculation
from notice_parser.grammar.sections import Section
from notice_parser.grammar.statements import Statements
from notice_parser.method import CASH_KINDS, convert, restates, rounded
from notice_parser.record import Event, Notice, Ratio


@dataclass
class Reading:
    found: Statements
    sections: list[Section]
    ledger: Ledger
    notice: Notice
    event: Event
    parties: Parties
    amounts: Amounts
    example: Example
    moves: list[Move]

    def spans(self, *sections: str) -> list[Span]:
        return [(start, end) for name, start, end in self.sections if name in sections]

    def places(self, *fields: str) -> list[Span]:
        """The evidence for these fields of the event."""
        return [span for name in fields for span in self.ledger.evidence.get(f"/event/{name}", ())]


def read_event(found: Statements, sections: list[Section], calculations: list[Calculation], ledger: Ledger) -> Reading:
    notice = header.read_notice(found, ledger)
    kind = read_kind(found, ledger)
    ldt, ex_date = read_dates(found, notice.date, ledger)
    repair_tickers(found, ledger)
    parties = Parties(found)
    underlyings = read_underlyings(parties, kind, ledger)
    tickers = [underlying.ticker for underlying in underlyings]

    assign_amounts(found, kind)
    # Where the kind is in dispute, a rate still shows what the example is about.
    is_cash = kind in CASH_KINDS or (kind is None and bool(found.of("rate")))
    roles = CashRoles(found, calculations).roles if is_cash else stated_quantities(found, calculations)
    ledger.flags += roles.flags
    amounts = read_amounts(found, roles if is_cash else Roles(), ledger)
    if is_cash and not roles.claims.get("deduction"):  # the example may state it as the terms do
        restated = [s for s in found.of("rate") if s.section == "example" and s.value.currency == "ZAR"]
        roles.claims["deduction"] += (Claim(s.value.value.scaleb(2 * roles.in_cents), s.span, True) for s in restated)
    example = read_example(calculations, roles, amounts.deducted, is_cash, ledger)

    moves = read_moves(parties)
    ratios = read_ratios(parties, kind, tickers, lambda ratio: _follows(ratio, moves, calculations, roles), ledger)
    ledger.cite("/event/elective", (s.span for s in found.of("elective") or found.of("no_election")))
    event = Event.model_validate(
        {
            "id": notice.number and f"XJSE:{notice.number}",
            "key": f"XJSE:{'+'.join(tickers)}:{kind}:{ex_date}" if tickers and kind and ex_date else None,
            "type": kind,
            "underlyings": underlyings,
            "last_day_to_trade": ldt,
            "ex_date": ex_date,
            **amounts.money,
            "exchange_rate": amounts.exchange_rate,
            "elective": bool(found.first("elective")),
            "ratios": ratios,
            "contracts": read_contracts(found, ledger),
            "successor_contracts": read_successors(parties, kind, tickers, ratios, ledger),
            "terminated": read_terminated(parties, kind, tickers, ledger),
        }
    )
    return Reading(found, sections, ledger, notice, event, parties, amounts, example, moves)


def _follows(ratio: Ratio, moves: list[Move], calculations: list[Calculation], roles: Roles) -> bool:
    """Whether the example converts a position, or states a position factor, by this ratio."""
    pairs = [(m.before.quantity, after.quantity) for m in moves if m.before for after in m.after]
    factors = roles.values("position_factor")
    for calculation in calculations:
        results = [result.value for result in calculation.results if result.value is not None]
        if calculation.label("position_factor"):
            factors += results
        elif calculation.label("new_position", "old_position") or any(o.counts_contracts for o in calculation.operands):
            pairs += ((o.value, rounded(result)) for o in calculation.operands[:1] if o.value for result in results)
    converts = any(before != Decimal(0) and rounded(convert(before, ratio)) == after for before, after in pairs)
    return converts or any(restates(factor, multiplier(ratio)) for factor in factors)
