"""Records as CSV. New columns are only ever added at the end."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any, TextIO

from notice_parser.record import Record

_EVERY_ROW = ("path", "status", "number", "event_id")
_AMOUNTS = ("rate", "ordinary_dividend", "subscription_price")
COLUMNS = {
    "events": (
        *_EVERY_ROW,
        *("notice_date", "amends", "key", "type", "tickers", "names", "last_day_to_trade", "ex_date"),
        *(f"{name}_{part}" for name in _AMOUNTS for part in ("cents", "amount", "currency")),
        *("exchange_rate", "elective"),
        *(f"ratio_{part}" for part in ("old_ticker", "old_shares", "new_ticker", "new_shares", "mode")),
        *("successor_contracts", "terminated", "contract_count", "finding_codes", "subject", "sha256"),
    ),
    "contracts": (
        *_EVERY_ROW,
        *("key", "ex_date", "code", "expiry", "underlying", "kind", "settlement", "instrument_type"),
        *("strike", "right", "modifiers"),
    ),
    "findings": (
        *_EVERY_ROW,
        "code",
        "category",
        "severity",
        "field",
        "message",
        "expected",
        "found",
        "page",
        "line",
        "text",
    ),
}
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"-\d+(\.\d+)?")


def _events(record: Record) -> Iterator[dict[str, Any]]:
    row: dict[str, Any] = {"sha256": record.source.sha256, "finding_codes": [f.code for f in record.findings]}
    if notice := record.notice:
        row |= {"notice_date": notice.date, "amends": notice.amends, "subject": notice.subject}
    if event := record.event:
        row |= dict(event)
        row["tickers"] = [underlying.ticker for underlying in event.underlyings]
        row["names"] = [underlying.name for underlying in event.underlyings]
        for name in _AMOUNTS:
            row |= {f"{name}_{part}": value for part, value in getattr(event, name) or ()}
        for ratio in event.ratios:
            for part, value in ratio:
                row.setdefault(f"ratio_{part}", []).append(value)
        row["successor_contracts"] = [f"{one.old}>{one.new}" for one in event.successor_contracts]
        row["contract_count"] = len(event.contracts)
    yield row


def _contracts(record: Record) -> Iterator[dict[str, Any]]:
    if event := record.event:
        for contract in event.contracts:
            yield {
                **dict(contract),
                "key": event.key,
                "ex_date": event.ex_date,
                "modifiers": " ".join(contract.modifiers),
            }


def _findings(record: Record) -> Iterator[dict[str, Any]]:
    for finding in record.findings:
        yield {**dict(finding), **dict(next(iter(finding.locations), ()))}


_ROWS: dict[str, Callable[[Record], Iterator[dict[str, Any]]]] = {
    "events": _events,
    "contracts": _contracts,
    "findings": _findings,
}


def _text(value: object) -> str:
    if isinstance(value, list):
        return "|".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value).replace("\0", "\ufffd")


def cell(value: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    text = _text(value)
    # Where the list separator is a semicolon, Excel starts a new cell at one, inside quotes or not.
    text = re.sub(r"(?<=[;\t\r\n])(?=\s*\"?[=+\-@])", "'", text)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def write_table(table: str, records: Iterable[Record], out: TextIO) -> None:
    out.write("\ufeff")  # without it, Excel takes UTF-8 for the local code page
    writer = csv.writer(out)
    writer.writerow(COLUMNS[table])
    for record in records:
        common = {
            "path": record.source.path,
            "status": record.status,
            "number": record.notice and record.notice.number,
            "event_id": record.event and record.event.id,
        }
        for row in _ROWS[table](record):
            row |= common
            writer.writerow(cell(row.get(column)) for column in COLUMNS[table])
