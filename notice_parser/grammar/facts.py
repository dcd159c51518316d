"""The facts that a rule's named groups can state, and how each one's text becomes its value."""

from collections.abc import Callable
from typing import Any

from notice_parser.grammar import values
from notice_parser.grammar.rules import Grammar

# From the grammar, the lower-case text and the printed text.
Converter = Callable[[Grammar, str, str], Any]

SECTIONS = ("page", "outline", "header", "subject", "terms", "table", "example", "closing")


def _as_printed(grammar: Grammar, text: str, printed: str) -> str:
    return " ".join(printed.split())


def _word(words: str) -> Converter:
    def convert(grammar: Grammar, text: str, printed: str) -> str:
        if meaning := grammar.meaning(words, text):
            return meaning
        raise values.InvalidValue(f"is not in [words.{words}]")

    return convert


def _facts(converter: Converter, names: str) -> dict[str, Converter]:
    return dict.fromkeys(names.split(), converter)


DATES = _facts(values.day, "notice_date ex_date last_day_to_trade ex_date_hint ldt_hint other_date date")
AMOUNTS = _facts(
    values.amount, "rate ordinary_dividend some_dividend subscription_price net_amount total_amount other_amount amount"
)
SHARES = _facts(values.number, "old_shares new_shares first_shares second_shares further_shares")
TICKERS = _facts(values.tickers, "issuer underlying old_contract new_contract new_ticker mentioned")

# The first rule to read one of these keeps its text from the later rules.
EXCLUSIVE: dict[str, Converter] = {
    **DATES,
    **AMOUNTS,
    **SHARES,
    **_facts(values.number, "count exchange_rate tax_percent page_number page_count"),
    **_facts(values.figure, "figure old_strike new_strike"),
    **_facts(values.code, "code contract"),
    **_facts(_as_printed, "number subject signatory designation amends cited_notice no_election elective"),
    **_facts(_as_printed, "stray_figure ignored withdraws"),
    "per_currency": values.currency,
}
FACTS: dict[str, Converter] = {
    **EXCLUSIVE,
    **TICKERS,
    **_facts(values.holding, "position_before position_after"),
    **{name: _word(name) for name in ("kind", "loose_kind", "market", "instrument_type", "quantity")},
    **_facts(_as_printed, "quoted terms example closing queries another_notice table_heading example_announced"),
    **_facts(_as_printed, "market_notice corporate_action other_matter revised needs_reading stray_row"),
    **_facts(_as_printed, "ticked unticked issuer_name unknown_kind unknown_type terminated"),
    **_facts(_as_printed, "kind_mentioned prices_in_cents termination_announced not_adjusted declarer wrong_method"),
    **_facts(_as_printed, "old_party new_party first_party second_party legend"),
}
# A rule that states one of these must state the other too.
NEEDS = {
    "old_shares": "new_shares",
    "first_shares": "second_shares",
    "second_shares": "first_shares",
    "old_contract": "new_contract",
    "new_contract": "old_contract",
    "page_count": "page_number",
    "quantity": "figure",
    "figure": "quantity",
    "instrument_type": "code",
}
