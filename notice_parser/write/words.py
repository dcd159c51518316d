"""An event in plain words."""

from collections.abc import Iterator
from datetime import date

from notice_parser.record import Event, Money, Ratio, Record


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
    return ", ".join(filter(None, parts))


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
            ("Subject", notice.subject, "/notice/subject"),
            ("Markets", ", ".join(notice.markets or ()).replace("_", " "), "/notice/markets"),
            ("Signed by", notice.signatory and notice.signatory.name, "/notice/signatory/name"),
        ]
    return ((label, str(value), pointer) for label, value, pointer in rows if value)
