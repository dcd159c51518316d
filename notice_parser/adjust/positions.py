"""Each row of a book, after the event."""

import re
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from pathlib import Path

from notice_parser.adjust.book import ADDED, Refusal, read_book
from notice_parser.adjust.plan import Plan, plans_for
from notice_parser.grammar import values
from notice_parser.grammar.load import load_grammar
from notice_parser.grammar.rules import Grammar
from notice_parser.method import ARITHMETIC
from notice_parser.pipeline import StrPath, printable
from notice_parser.record import Record

_AMBIGUOUS = re.compile(r"[1-9]\d{0,2},\d{3}")
_STRIKE = r"(?P<strike>\d{1,9}(?:[.,]\d{1,9})?)[cp]"
_WORDS = r"(?: [a-z]{2,8}\d?\d?)*"
# 19MAR26 KRF CSH 136.85C, or Sep17 KRFQ from before April 2019.
_CODE = rf"(?P<expiry>{{expiry}}) (?P<ticker>{{ticker}}) {{settlement}}{_WORDS}(?: {_STRIKE}{_WORDS})?"
_OLD_CODE = (
    rf"(?:(?:\d\d?)?{{month}}[ -]?\d\d )?(?P<ticker>[a-z\d]{{2,6}}){{code_letter}}(?: {_STRIKE})?(?: futures?| cfds?)?"
)


@dataclass
class Adjustment:
    """`rows` are the book's own cells, followed by new_contract, new_quantity, factor and note."""

    columns: list[str]
    rows: list[list[str]] = field(default_factory=list)
    working: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # one for each row that was not understood
    complete: bool = True  # False if such a row may be on the underlying. Its new cells are then empty


def adjust_positions(
    record: Record,
    positions: StrPath | bytes,
    *,
    close: Decimal | str | None = None,
    fx_rate: Decimal | str | None = None,
    grammars: StrPath | None = None,
) -> Adjustment:
    """Apply a notice to a CSV of positions (its path or its bytes). Raises `Refusal`, which says why.

    `close` is the closing price on the last day to trade, in rand. `fx_rate` is in the close's units
    per unit of a foreign amount's currency.
    """
    grammar = load_grammar(grammars)
    name = "The book" if isinstance(positions, bytes) else printable(positions)
    with localcontext(ARITHMETIC):
        plans = plans_for(record, _price("--close", close), _price("--fx-rate", fx_rate))
        try:
            book = read_book(positions if isinstance(positions, bytes) else Path(positions).read_bytes(), name)
        except OSError as error:
            raise Refusal(f"{name} cannot be opened: {error.strerror}.") from None
        result = Adjustment([*book.columns, *ADDED], working=plans.working)
        width = len(book.columns)
        for number, cells in book.rows:
            contract, quantity = book.cell(cells, "contract"), book.cell(cells, "quantity")
            unchanged = [contract, quantity, "1", "not affected"]
            try:
                if surplus := [cell for cell in cells[width:] if cell.strip()]:
                    raise ValueError(f"it has more cells than the header: {', '.join(surplus)}")
                plan, new_contract, note = _new_contract(contract, plans.by_ticker, grammar)
                if plan is None:
                    added = unchanged
                else:
                    added = [new_contract, str(plan.position(book.quantity(cells))), f"{plan.factor:f}", note]
            except ValueError as error:
                result.problems.append(f"Row {number}: {error}.")
                concerned = any(ticker in "".join(cells).upper() for ticker in plans.by_ticker)
                result.complete &= not concerned
                added = [*(["", ""] if concerned else unchanged[:2]), "", f"NOT ADJUSTED: {error}"]
            result.rows.append(cells[:width] + added)
    return result


def _price(option: str, given: Decimal | str | None) -> Decimal | None:
    if given is None:
        return None
    text = f"{given:f}" if isinstance(given, Decimal) else str(given).strip()
    if _AMBIGUOUS.fullmatch(text):
        raise Refusal(f"{option} {text} may have decimals or grouped thousands. Write it with a point.")
    if not re.fullmatch(r"\d[\d ]{0,20}([.,]\d{1,30})?", text) or not (value := values.decimal(text)):
        raise Refusal(f'{option} must be a number above zero, not "{text}".')
    return value


def _new_contract(printed: str, plans: dict[str, Plan], grammar: Grammar) -> tuple[Plan | None, str, str]:
    """The plan for a contract, its new code and a note. The code keeps the spelling that it came in."""
    code = " ".join(printed.split())
    match = None
    if code.isascii():
        match = grammar.pattern(_CODE).fullmatch(code.lower()) or grammar.pattern(_OLD_CODE).fullmatch(code.lower())
    # A bare word is an old code only if it is one of the underlying's.
    if not match or (" " not in code and match["ticker"].upper() not in plans):
        raise ValueError(f'the contract "{code}" is not understood')
    ticker = match["ticker"].upper()
    if ticker not in plans:
        if match.groupdict().get("expiry"):  # an old code in the form of a new one
            near = ticker[:-1] in plans and bool(grammar.meaning("code_letter", ticker[-1].lower()))
        else:  # a ticker whose own last letter was taken for an old code's
            near = code[match.start("ticker") : match.end("ticker") + 1].upper() in plans
        if not near:
            return None, code, ""
        raise ValueError(f'the contract "{code}" is not understood')
    if match.groupdict().get("expiry"):
        try:
            values.code(grammar, code.lower())
        except values.InvalidValue as error:
            raise ValueError(f'the contract "{code}" has an expiry that {error}') from None
    plan, notes = plans[ticker], ["adjusted"]
    if match["strike"]:
        if _AMBIGUOUS.fullmatch(match["strike"]):
            raise ValueError(f'the strike of "{code}" may have decimals or grouped thousands')
        old = Decimal(match["strike"].replace(",", "."))
        if not (new := plan.strike(old)):
            raise ValueError(f'the strike of "{code}" would become zero')
        code = f"{code[: match.start('strike')]}{new:f}{code[match.end('strike') :]}"
        notes += [f"strike {old:f} to {new:f}"] if new != old else []
    if (successor := plan.ratio.new_ticker) != ticker:
        code = f"{code[: match.start('ticker')]}{successor}{code[match.end('ticker') :]}"
        notes.append(f"moved from {ticker} to {successor}")
    return plan, code, "; ".join(notes)
