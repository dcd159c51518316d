"""From an event and the close to what becomes of a position, rounded as the notice's own example rounds."""

from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import product
from typing import NamedTuple

from notice_parser.adjust.book import Refusal
from notice_parser.method import (
    CASH_FORMULAS,
    CASH_KINDS,
    RATIO_KINDS,
    calculate,
    canonical,
    convert,
    places,
    restates,
    rounded,
    shares_after,
)
from notice_parser.record import Event, Money, Ratio, Record, WorkedExample

_USUAL_PLACES = {"adjusted_price": 2, "position_factor": 6, "option_factor": 6, "new_strike": 2}


class Rounding(NamedTuple):
    places: int
    mode: str = ROUND_HALF_UP
    from_unrounded: bool = False

    def __call__(self, value: Decimal) -> Decimal:
        return rounded(value, self.places, self.mode)

    def __str__(self) -> str:
        how = "cut off at" if self.mode == ROUND_DOWN else "rounded to"
        return f"{how} {self.places} places{', from unrounded inputs' if self.from_unrounded else ''}"


@dataclass
class Plan:
    """For one underlying. A position goes by `ratio`, and a strike by `strike_factor` or else against the ratio."""

    ratio: Ratio
    factor: Decimal  # as shown
    strike_rounding: Rounding
    strike_factor: Decimal | None = None

    def position(self, quantity: int) -> int:
        return int(rounded(convert(Decimal(quantity), self.ratio)))

    def strike(self, old: Decimal) -> Decimal:
        exact = (
            old * self.strike_factor if self.strike_factor else old * self.ratio.old_shares / shares_after(self.ratio)
        )
        return canonical(old if exact == old else self.strike_rounding(exact))


@dataclass
class Plans:
    by_ticker: dict[str, Plan] = field(default_factory=dict)
    working: list[str] = field(default_factory=list)


def plans_for(record: Record, close: Decimal | None, fx_rate: Decimal | None) -> Plans:
    event = record.event
    if record.status not in ("ok", "warning") or event is None:
        causes = " ".join(f.message for f in record.findings if f.severity == "error" or event is None)
        raise Refusal(f"The notice's status is {record.status}, so nothing is adjusted by it. {causes}")
    kind = (event.type or "").replace("_", " ")
    if event.type not in CASH_KINDS | RATIO_KINDS:
        raise Refusal(f"The method for this kind of event ({kind}) is not known. Follow the notice by hand.")
    if event.rate and (event.ratios or event.type in RATIO_KINDS):
        raise Refusal(f"This {kind} has both an amount and a ratio, and the method for that is not known.")
    plans = _cash(event, record.worked_example, close, fx_rate) if event.type in CASH_KINDS else _ratio(record, event)
    unused = {"--close": close and event.type in RATIO_KINDS, "--fx-rate": fx_rate and not _foreign(event)}
    plans.working += (
        f"{option} is not needed for this notice, and was not used." for option in unused if unused[option]
    )
    return plans


def _foreign(event: Event) -> set[str]:
    return {money.currency for money in (event.rate, event.ordinary_dividend) if money} - {"ZAR"}


def _ratio(record: Record, event: Event) -> Plans:
    ratios = list(event.ratios)
    if not ratios:  # a change of name
        one = Decimal(1)
        tickers = {underlying.ticker for underlying in event.underlyings}
        renamed = {
            (ticker, s.new[: len(s.new) - len(s.old) + len(ticker)])
            for s in event.successor_contracts
            for ticker in tickers
            if s.old.startswith(ticker)
        }
        ratios = [
            Ratio(old_ticker=old, old_shares=one, new_ticker=new, new_shares=one, mode="replace")
            for old, new in sorted(renamed)
        ]
    if not ratios or any(None in (ratio.old_ticker, ratio.new_ticker, ratio.mode) for ratio in ratios):
        raise Refusal("The notice does not show which ticker the positions move to.")
    example = record.worked_example
    plans = Plans()
    for ratio in ratios:
        rounding = Rounding(_USUAL_PLACES["new_strike"])
        if example and example.old_strike and example.new_strike:
            exact = example.old_strike * ratio.old_shares / shares_after(ratio)
            rounding = _as_the_example("new_strike", example.new_strike, exact, exact)
        factor = canonical(rounded(convert(Decimal(1), ratio), 10))
        plans.by_ticker[ratio.old_ticker or ""] = Plan(ratio, factor, rounding)
        times = f"{shares_after(ratio):f} / {ratio.old_shares:f}"
        plans.working.append(
            f"{ratio.old_ticker} to {ratio.new_ticker}: positions * {times}; strikes by the inverse, {rounding}"
        )
    return plans


def _as_the_example(quantity: str, printed: Decimal, value: Decimal | None, unrounded: Decimal | None) -> Rounding:
    """The plainest rounding that gives the printed figure. One that needed none shows no less than the usual."""
    if value == printed:
        return Rounding(max(places(printed), _USUAL_PLACES[quantity]))
    for (from_unrounded, start), mode in product(enumerate((value, unrounded)), (ROUND_HALF_UP, ROUND_DOWN)):
        if start is not None and rounded(start, places(printed), mode) == printed:
            return Rounding(places(printed), mode, bool(from_unrounded))
    return Rounding(places(printed))


def _roundings(example: WorkedExample | None, rate: Money) -> tuple[dict[str, Rounding], Decimal | None]:
    """How the example rounds each quantity, and its spot price in rand."""
    roundings = {quantity: Rounding(decimals) for quantity, decimals in _USUAL_PLACES.items()}
    printed = {name: value for name, value in example or () if isinstance(value, Decimal)}
    if rate.currency == "ZAR":
        deduction = printed.get("deduction", rate.amount)
        if not restates(deduction, rate.amount) and restates(deduction, rate.cents):  # an example in cents
            printed = {name: value if "factor" in name else value.scaleb(-2) for name, value in printed.items()}
        printed.setdefault("deduction", rate.amount)
        if printed["deduction"] != rate.amount:
            roundings["deduction"] = Rounding(places(printed["deduction"]))
    exact = printed | ({"deduction": rate.amount} if rate.currency == "ZAR" else {})
    for quantity in _USUAL_PLACES:
        value, unrounded = calculate(quantity, printed), calculate(quantity, exact)
        if quantity in printed:
            roundings[quantity] = _as_the_example(quantity, printed[quantity], value, unrounded)
        elif quantity == "adjusted_price" and value is not None:  # the example went on without rounding it
            printed[quantity], roundings[quantity] = value, Rounding(max(2, places(value)))
        elif quantity == "option_factor":
            roundings[quantity] = roundings["position_factor"]
        exact |= {quantity: unrounded} if unrounded is not None else {}
    return roundings, printed.get("spot_price")


def _cash(event: Event, example: WorkedExample | None, close: Decimal | None, fx_rate: Decimal | None) -> Plans:
    if close is None or event.rate is None:
        day = event.last_day_to_trade or "the last day to trade"
        raise Refusal(f"This event needs --close: the closing price on {day}. The notice's own is only an example.")
    if len(foreign := _foreign(event)) > 1:
        raise Refusal(f"The amounts are in {' and '.join(sorted(foreign))}, and one --fx-rate cannot convert both.")
    if foreign and fx_rate is None:
        hint = f" The notice prints {event.exchange_rate:f} rand." if event.exchange_rate else ""
        raise Refusal(f"The amount is in {min(foreign)}, so it needs --fx-rate: price units per {min(foreign)}.{hint}")
    roundings, example_spot = _roundings(example, event.rate)
    plans = Plans()
    exact = {"close": close, "ordinary": Decimal(0)}
    for name, money in (("ordinary", event.ordinary_dividend), ("deduction", event.rate)):
        if money:
            exact[name] = money.amount * fx_rate if fx_rate and money.currency != "ZAR" else money.amount
            converted = f"{money.amount:f} {money.currency} * {fx_rate} = " if money.currency != "ZAR" else ""
            plans.working.append(f"{name.replace('ordinary', 'ordinary dividend')} = {converted}{exact[name]:f}")
    known = exact | ({"deduction": roundings["deduction"](exact["deduction"])} if "deduction" in roundings else {})
    for quantity in list(CASH_FORMULAS)[:-1]:
        rounding = roundings.get(quantity)
        inputs = exact if rounding and rounding.from_unrounded else known
        value = calculate(quantity, inputs) or Decimal(0)
        exact[quantity] = calculate(quantity, exact) or Decimal(0)
        known[quantity] = rounding(value) if rounding else value
        left, symbol, right = CASH_FORMULAS[quantity]
        sum_ = f"{rounded(inputs[left], min(10, places(inputs[left]))):f} {symbol} {inputs[right]:f}"
        if known[quantity] <= 0:
            given = "Are --close and --fx-rate" if foreign else "Is --close"
            raise Refusal(f"The adjusted price would be zero or less ({sum_}). {given} in the right units?")
        if rounding or event.ordinary_dividend:
            plans.working.append(
                f"{quantity.replace('_', ' ')} = {sum_} = {known[quantity]:f}{f' ({rounding})' if rounding else ''}"
            )
    strikes = roundings["new_strike"]
    plans.working.append(f"new strike = old strike * option factor ({strikes})")
    implied = example and example.deduction and canonical(rounded(example.deduction / event.rate.amount, 6))
    for option, value_given, usual, times in (
        ("--close", close, example_spot, 10),
        ("--fx-rate", fx_rate if event.rate.currency != "ZAR" else None, event.exchange_rate or implied, 3),
    ):
        if value_given and usual and not usual / times < value_given < usual * times:
            plans.working.append(f"CHECK THE UNITS: {option} is {value_given:f}, but the notice goes by {usual:f}.")
    factor = known["position_factor"]
    for ticker in (underlying.ticker for underlying in event.underlyings):
        ratio = Ratio(old_ticker=ticker, old_shares=Decimal(1), new_ticker=ticker, new_shares=factor, mode="replace")
        plans.by_ticker[ticker] = Plan(
            ratio, factor, strikes, (exact if strikes.from_unrounded else known)["option_factor"]
        )
    return plans
