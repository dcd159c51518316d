"""What the notice says becomes of positions, against its own terms."""

from collections.abc import Iterator

from notice_parser.event.ratios import multiplier
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag, listed
from notice_parser.method import CASH_KINDS
from notice_parser.record import Event

_ENDINGS = ("scheme_of_arrangement", "termination")


def _is_closed_for_cash(event: Event) -> bool:
    return event.type in _ENDINGS and not (event.ratios or event.successor_contracts or event.basket)


def _shares_go_on(event: Event) -> bool:
    """Their contracts then have no reason to end."""
    return event.type in ("unbundling", "odd_lot_offer", "capitalisation_issue") and not event.basket


def check_tickers_keep_their_roles(reading: Reading) -> Iterator[Flag]:
    """Positions are adjusted or closed in the old share, and created in the new one."""
    old = {underlying.ticker for underlying in reading.event.underlyings}
    new = {ratio.new_ticker for ratio in reading.event.ratios if ratio.new_ticker}
    for said in reading.found.of("adjusted_in", "closed_in", "created_in") if new - old else ():
        ticker, expected = reading.parties.stem(said.value), new if said.fact == "created_in" else old
        if ticker in old | new and ticker not in expected:
            message = f"The notice says {ticker} here, where its ratio calls for {listed(sorted(expected))}."
            yield Flag("ticker-mismatch", message, [said.span], "/event/ratios")


def check_contracts_go_on(reading: Reading) -> Iterator[Flag]:
    for said in reading.found.of("closed_in", "terminated")[:1] if _shares_go_on(reading.event) else ():
        message = "The notice ends positions or contracts here, though their share goes on and nothing replaces them."
        yield Flag("method-differs", message, [said.span])


def check_number_of_contracts_changes(reading: Reading) -> Iterator[Flag]:
    event = reading.event
    changes = event.type in CASH_KINDS or any(multiplier(ratio) != 1 for ratio in event.ratios)
    for said in reading.found.of("one_for_one") if changes and not (event.basket or event.contract_size) else ():
        yield Flag("method-differs", f'"{said.value}" does not follow the terms, which change the number.', [said.span])


def check_close_out_price(reading: Reading) -> Iterator[Flag]:
    """It is never zero, and where holders are paid a price it is that."""
    others = ("closed_at_zero", "closed_at_the_close") if reading.event.rate else ("closed_at_zero",)
    for said in reading.found.of(*others)[:1] if _is_closed_for_cash(reading.event) else ():
        message = f'"{reading.found.text.quote(said.span)}" is not how such an event is closed out.'
        yield Flag("method-differs", message, [said.span])


def check_one_exchange_rate(reading: Reading) -> Iterator[Flag]:
    fixed = [rate.span for rate in reading.found.of("exchange_rate") if rate.section == "terms"]
    for said in reading.found.of("converted_on_the_day")[:1] if fixed else ():
        message = "The notice gives an exchange rate, and also says that the day's rate will be used."
        yield Flag("needs-reading", message, [said.span, *fixed], "/event/exchange_rate")
