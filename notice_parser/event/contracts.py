"""The contract list: each code once, taken apart, and typed by what the code says."""

from collections import defaultdict
from typing import Any

from notice_parser.event.ledger import Ledger
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.grammar.values import Code
from notice_parser.method import canonical
from notice_parser.record import InstrumentType


def rows_by_code(found: Statements) -> dict[str, list[Statement]]:
    rows: dict[str, list[Statement]] = defaultdict(list)
    for row in found.by_fact["code"]:
        rows[row.value.text].append(row)
    return rows


def is_international(found: Statements) -> bool:
    """No code shows it, so most of the rows' own types must."""
    types = [label.value for label in found.by_fact["instrument_type"] if label.value != "cfd"]
    return 2 * sum(name.startswith("international") for name in types) > len(types)


def implied_type(code: Code, international: bool) -> InstrumentType:
    if "cfd" in code.traits:
        return "cfd"
    if "dividend_neutral" in code.traits:
        return "international_dividend_neutral" if international else "dividend_neutral"
    return "international_equity" if international else "single_stock"


def read_contracts(found: Statements, ledger: Ledger) -> list[dict[str, Any]]:
    """The fields of each `Contract`. Validating them with the event, in one call, is several times faster."""
    international = is_international(found)
    contracts = []
    listed = sorted(rows_by_code(found).values(), key=lambda rows: (rows[0].value.expiry, rows[0].value.text))
    for index, rows in enumerate(listed):
        code: Code = rows[0].value
        label = rows[0].beside.get("instrument_type")
        other = "unknown_type" in rows[0].beside or (label is not None and label.value == "other")
        fields = {
            "code": code.text,
            "expiry": code.expiry,
            "underlying": code.underlying,
            "kind": "cfd" if "cfd" in code.traits else "option" if code.right else "future",
            "settlement": code.settlement,
            "instrument_type": "other" if other else implied_type(code, international),
            "strike": code.strike and canonical(code.strike),
            "right": code.right,
            "modifiers": code.modifiers,
        }
        contracts.append(fields)
        ledger.evidence[f"/event/contracts/{index}"] = [rows[0].span]
    return contracts
