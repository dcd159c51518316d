"""What every notice must state, what its kind must and must not, and what nothing confirms."""

from collections.abc import Iterator
from decimal import Decimal
from string import ascii_uppercase

from notice_parser.event.contracts import is_international
from notice_parser.event.ratios import FIELD as RATIOS
from notice_parser.event.ratios import described, multiplier
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag
from notice_parser.method import CASH_KINDS, RATIO_KINDS, restates

_NEED_A_RATIO = (RATIO_KINDS - {"name_change"}) | {"unbundling", "rights_offer"}
_WITHOUT_CASH = ("share_split", "consolidation", "capitalisation_issue", "name_change", "rights_offer", "unbundling")


def check_header(reading: Reading) -> Iterator[Flag]:
    if missing := [name for name in ("number", "date", "subject") if getattr(reading.notice, name) is None]:
        message = f"The header gives no {' and no '.join(missing)} that can be read."
        spans = [
            s.span for s in reading.found.of("number", "notice_date", "subject") if s.fact.endswith(tuple(missing))
        ]
        yield Flag("missing-header", message, spans, f"/notice/{missing[0]}")


def _in_sequence(number: str) -> tuple[str, int]:
    serial, _, year = number.partition("/")
    return year, int(serial.rstrip(ascii_uppercase))


def check_amends_an_earlier_notice(reading: Reading) -> Iterator[Flag]:
    own, amended = reading.notice.number, reading.notice.amends
    if own and amended and _in_sequence(amended) > _in_sequence(own):
        spans = reading.ledger.evidence.get("/notice/amends", [])
        yield Flag("needs-reading", f"Notice {own} cannot amend the later notice {amended}.", spans, "/notice/amends")


def check_terms_are_there(reading: Reading) -> Iterator[Flag]:
    event, disputed = reading.event, reading.ledger.disputed
    wanted = {"underlyings": "underlying", "ex_date": "ex-date", "last_day_to_trade": "last day to trade"}
    if event.type in CASH_KINDS:
        wanted["rate"] = "amount per share"
    if event.type == "rights_offer":
        wanted["subscription_price"] = "subscription price"
    if event.type in _NEED_A_RATIO:
        wanted["ratios"] = "ratio"
    ends = event.type in ("termination", "scheme_of_arrangement") and event.last_day_to_trade
    for name, noun in wanted.items():
        if not getattr(event, name) and f"/event/{name}" not in disputed:
            # One date of the two follows from the other, but it is not made up.
            mild = (name == "last_day_to_trade" and event.ex_date) or (name == "ex_date" and ends)
            message = f"The notice gives no {noun} that can be read."
            yield Flag("missing-date" if mild else "missing-term", message, field=f"/event/{name}")
    if event.type == "scheme_of_arrangement" and not (event.rate or event.ratios or event.terminated or disputed):
        yield Flag(
            "missing-term", "The notice gives neither an amount nor a ratio that can be read.", field="/event/rate"
        )
    if event.type in RATIO_KINDS and event.ratios and RATIOS not in disputed:
        for ticker in {underlying.ticker for underlying in event.underlyings} - {r.old_ticker for r in event.ratios}:
            if all(ticker != ratio.new_ticker for ratio in event.ratios):
                yield Flag("missing-term", f"The notice gives no ratio for {ticker}.", field=RATIOS)
    body = [
        s
        for s in reading.found.of("ex_date", "last_day_to_trade", "ex_date_hint", "ldt_hint")
        if s.section != "subject"
    ]
    if event.ex_date and not body:
        yield Flag(
            "missing-term", "Only the subject gives a date. The terms seem to be missing.", field="/event/ex_date"
        )


def check_price_was_not_passed_over(reading: Reading) -> Iterator[Flag]:
    """These kinds may go without an amount, so nothing else would miss one that was taken for a side detail."""
    event = reading.event
    if event.type in ("scheme_of_arrangement", "odd_lot_offer") and not (
        event.rate or event.ratios or reading.ledger.disputed
    ):
        for passed in reading.found.of("other_amount")[:1]:
            message = "No price was read, and this amount was taken for a side detail. It may be the price."
            yield Flag("needs-reading", message, [passed.span], "/event/rate")


def check_terms_suit_the_kind(reading: Reading) -> Iterator[Flag]:
    event = reading.event
    kind = (event.type or "").replace("_", " ")
    unexpected = {"ratios": "a ratio", "terminated": "a termination"} if event.type in CASH_KINDS else {}
    if event.type in _WITHOUT_CASH and not (event.type == "capitalisation_issue" and event.elective):
        unexpected["rate"] = "an amount"
    for name, noun in unexpected.items():
        if getattr(event, name):
            message = f"The notice states {noun}, which a notice of this kind ({kind}) does not have."
            yield Flag("unexpected-term", message, reading.places(name), f"/event/{name}")
    for index, ratio in enumerate(event.ratios):
        spans, times = reading.places(f"ratios/{index}"), multiplier(ratio)
        if (event.type == "share_split" and times <= 1) or (event.type == "consolidation" and times >= 1):
            message = f"The ratio, {described(ratio)}, runs the wrong way for a {kind}."
            yield Flag("ratio-mismatch", message, spans + reading.places("type"), f"{RATIOS}/{index}")
        elif event.type == "name_change" and times != 1:
            yield Flag("unexpected-term", f"A name change is one for one, not {described(ratio)}.", spans, RATIOS)
        if event.type not in CASH_KINDS and None in (ratio.old_ticker, ratio.new_ticker):
            message = f"The notice does not show which shares this ratio is between: {described(ratio)}."
            yield Flag("needs-reading", message, spans, f"{RATIOS}/{index}")
    if event.rate and not event.rate.amount:
        yield Flag("invalid-value", "The rate is zero.", reading.places("rate"), "/event/rate")


def check_totals_and_tax(reading: Reading) -> Iterator[Flag]:
    event, found = reading.event, reading.found
    parts = [money for money in (event.rate, event.ordinary_dividend) if money]
    gross = [money.amount for money in parts]
    gross.append(sum(gross, Decimal(0)))
    for statement in found.of("total_amount", "net_amount"):
        if not parts or any(money.currency != statement.value.currency for money in parts):
            continue
        value, taxes = statement.value.value, [tax.value for tax in found.of("tax_percent")]
        if statement.fact == "total_amount" and not any(restates(value, one) for one in gross):
            message = f"The amounts add up to {gross[-1]:f}, but the total is given as {value:f}."
            spans = [statement.span, *reading.places("rate", "ordinary_dividend")]
            yield Flag("rate-mismatch", message, spans, "/event/rate", f"{gross[-1]:f}", f"{value:f}")
        elif statement.fact == "net_amount":
            nets = [one * (100 - tax) / 100 for one in gross for tax in taxes]
            if value > gross[-1] or (nets and not any(restates(value, one) for one in nets + gross)):
                message = f"The net amount, {value:f}, does not follow from the gross amount and the tax."
                yield Flag("method-differs", message, [statement.span, *reading.places("rate")], "/event/rate")


def check_exchange_rate(reading: Reading) -> Iterator[Flag]:
    declared = {money.currency for money in reading.amounts.money.values() if money} - {"ZAR"}
    for quoted in reading.found.of("per_currency"):
        if declared and quoted.value not in declared | {"ZAR"}:
            message = f"The amount is in {min(declared)}, but the exchange rate is for {quoted.value}."
            spans = [quoted.span, *reading.places("rate")]
            yield Flag("rate-mismatch", message, spans, "/event/exchange_rate", min(declared), quoted.value)
    quotes = [quoted for quoted in reading.found.of("per_currency") if quoted.value != "ZAR"]
    if quotes and reading.event.rate and not declared and is_international(reading.found):
        message = f"The rate was read in rand, but the notice converts {quotes[0].value}. Its cents may be foreign."
        yield Flag("needs-reading", message, [*reading.places("rate"), quotes[0].span], "/event/rate")
    rate, spans = reading.event.exchange_rate, reading.places("exchange_rate")
    if rate is not None and rate < 1 and len(spans) == 1:
        message = f"The exchange rate {rate:f} may not be in rand per unit, and no conversion shows that it is."
        yield Flag("needs-reading", message, spans, "/event/exchange_rate")
