"""An event in plain words."""

from collections.abc import Iterator
from datetime import date

from notice_parser.decisions.corrections import is_sound, typed
from notice_parser.record import Basket, Change, Decision, Event, Money, Ratio, Record, Underlying


def day(value: date | None) -> str:
    return f"{value:%A} {value.day} {value:%B %Y}" if value else ""


def money(amount: Money | None) -> str:
    if amount is None:
        return ""
    return f"{amount.cents:f} cents" if amount.currency == "ZAR" else f"{amount.currency} {amount.amount:f}"


def ratio(one: Ratio) -> str:
    old, new = one.old_ticker or "old", one.new_ticker or "new"
    more = "more " if one.mode == "add" and old == new else ""
    return f"{one.new_shares:f} {more}{new} for every {one.old_shares:f} {old}"


def kind(event: Event) -> str:
    return (event.type or "event of uncertain kind").replace("_", " ").capitalize()


def terms(event: Event) -> str:
    """The figures that matter most, in a few words."""
    parts = [money(event.rate), *map(ratio, event.ratios)]
    parts += [f"at {money(event.subscription_price)}"] if event.subscription_price else []
    parts += [f"renamed {event.new_name}"] if event.new_name else []
    parts += [f"into {basket(event.basket)}"] if event.basket else []
    return ", ".join(filter(None, parts))


def tickers(event: Event) -> str:
    return ", ".join(underlying.ticker for underlying in event.underlyings)


def basket(one: Basket) -> str:
    shares = (f"{part.shares:f} {part.ticker}" if part.shares else part.ticker for part in one.constituents)
    return f"basket {one.code or ''}".strip() + (f" ({' + '.join(shares)})" if one.constituents else "")


def _value(value: object) -> str:
    match value:
        case list():
            return ", ".join(map(_value, value)) or "none"
        case Money():
            return money(value)
        case Ratio():
            return ratio(value)
        case Underlying():
            return value.ticker
        case bool():
            return "yes" if value else "no"
    return "none" if value is None else str(value)


def correction(change: Change) -> str:
    values = change.before, change.after
    before, after = (_value(typed(change.field, value) if is_sound(change) else value) for value in values)
    name = change.field.rpartition("/")[2].replace("_", " ")
    return f"{name} confirmed as {after}" if before == after else f"{name} corrected from {before} to {after}"


def verdict(decision: Decision) -> str:
    return f"{'corrected' if decision.changes else decision.verdict} by {decision.by}"


def decided(decision: Decision) -> str:
    """Who, when, what and why."""
    what = "; ".join(map(correction, decision.changes))
    who = f"{decision.verdict.capitalize()} by {decision.by} on {decision.at[:10]}"
    return f"{who}{f': {what}' if what else ''}.{f' Note: {decision.note}' if decision.note else ''}"


def sentence(event: Event) -> str:
    who = " and ".join(f"{one.name} ({one.ticker})" if one.name else one.ticker for one in event.underlyings)
    what = f"{kind(event)}{f' by {who}' if who else ''}"
    if figures := terms(event):
        what += f": {figures}{' per share' if event.rate and not event.ratios else ''}"
    if event.last_day_to_trade and event.ex_date:
        held = f"positions held at the close on {day(event.last_day_to_trade)}"
        return f"{what}. It applies on {day(event.ex_date)} to {held}."
    return f"{what}."


def facts(record: Record) -> Iterator[tuple[str, str, str]]:
    """A label, a value and the pointer to its evidence, for each field that has a value."""
    rows: list[tuple[str, object, str]] = []
    if event := record.event:
        rows += [("Event", event.type and kind(event), "/event/type")]
        rows += (("Underlying", u.ticker, f"/event/underlyings/{i}/ticker") for i, u in enumerate(event.underlyings))
        rows += [
            ("Rate", money(event.rate), "/event/rate"),
            ("Ordinary dividend", money(event.ordinary_dividend), "/event/ordinary_dividend"),
            ("Subscription price", money(event.subscription_price), "/event/subscription_price"),
            ("Exchange rate", event.exchange_rate, "/event/exchange_rate"),
            *(("Ratio", ratio(one), f"/event/ratios/{i}") for i, one in enumerate(event.ratios)),
            ("Last day to trade", day(event.last_day_to_trade), "/event/last_day_to_trade"),
            ("Ex-date", day(event.ex_date), "/event/ex_date"),
            ("Record date", day(event.record_date), "/event/record_date"),
            ("Payment date", day(event.payment_date), "/event/payment_date"),
            ("New name", event.new_name, "/event/new_name"),
            ("Moves to", event.basket and basket(event.basket), "/event/basket"),
            ("New contract size", event.contract_size and event.contract_size.new, "/event/contract_size"),
            ("Election", event.elective and "Holders have a choice", "/event/elective"),
            *(
                ("Successor", f"{one.old} becomes {one.new}", f"/event/successor_contracts/{i}")
                for i, one in enumerate(event.successor_contracts)
            ),
            ("Terminated", ", ".join(event.terminated), "/event/terminated"),
        ]
    if notice := record.notice:
        rows += [
            ("Notice", notice.number, "/notice/number"),
            ("Dated", day(notice.date), "/notice/date"),
            ("Amends", notice.amends, "/notice/amends"),
            ("Withdraws", notice.withdraws, "/notice/withdraws"),
            ("Subject", notice.subject, "/notice/subject"),
            ("Markets", ", ".join(notice.markets or ()).replace("_", " "), "/notice/markets"),
            ("Signed by", notice.signatory and notice.signatory.name, "/notice/signatory/name"),
        ]
    return ((label, f"{value}{_whose(record, pointer)}", pointer) for label, value, pointer in rows if value)


def _whose(record: Record, pointer: str) -> str:
    if record.decision and any(f"{pointer}/".startswith(f"{one.field}/") for one in record.decision.changes):
        return f" (set by {record.decision.by})"
    return ""
