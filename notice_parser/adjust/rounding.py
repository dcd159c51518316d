"""How a notice's own example rounds."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import product
from typing import NamedTuple

from notice_parser.method import calculate, places, restates, rounded, rounds_to
from notice_parser.record import Money, WorkedExample

USUAL_PLACES = {"adjusted_price": 2, "position_factor": 6, "option_factor": 6, "new_strike": 2}


class Rounding(NamedTuple):
    places: int
    mode: str = ROUND_HALF_UP
    from_unrounded: bool = False

    def __call__(self, value: Decimal) -> Decimal:
        return rounded(value, self.places, self.mode)

    def __str__(self) -> str:
        how = "cut off at" if self.mode == ROUND_DOWN else "rounded to"
        return f"{how} {self.places} places{', from unrounded inputs' if self.from_unrounded else ''}"


def as_the_example(quantity: str, printed: Decimal, value: Decimal | None, unrounded: Decimal | None) -> Rounding:
    """The plainest rounding that gives the printed figure. Where none is needed or fits, the usual places."""
    if value != printed:
        for (from_unrounded, start), mode in product(enumerate((value, unrounded)), (ROUND_HALF_UP, ROUND_DOWN)):
            if start is not None and rounded(start, places(printed), mode) == printed:
                return Rounding(places(printed), mode, bool(from_unrounded))
    known = value is not None
    return Rounding(max(places(printed), USUAL_PLACES[quantity]) if known else places(printed))


def in_rand(example: WorkedExample | None, rate: Money) -> dict[str, Decimal]:
    """The example's figures, though it be worked in cents."""
    printed = {name: value for name, value in example or () if isinstance(value, Decimal)}
    if rate.currency != "ZAR":
        return printed
    deduction = printed.get("deduction", rate.amount)
    if not restates(deduction, rate.amount) and restates(deduction, rate.cents):
        printed = {name: value if "factor" in name else value.scaleb(-2) for name, value in printed.items()}
    return {"deduction": rate.amount} | printed


def cash_roundings(example: WorkedExample | None, rate: Money) -> dict[str, Rounding]:
    roundings = {quantity: Rounding(decimals) for quantity, decimals in USUAL_PLACES.items()}
    printed = in_rand(example, rate)
    exact = dict(printed)
    if rate.currency == "ZAR" and (rounding := _of_the_deduction(printed["deduction"], rate.amount)):
        roundings["deduction"], exact["deduction"] = rounding, rate.amount
    for quantity in USUAL_PLACES:
        value, unrounded = calculate(quantity, printed), calculate(quantity, exact)
        if quantity in printed:
            roundings[quantity] = as_the_example(quantity, printed[quantity], value, unrounded)
        elif quantity == "adjusted_price" and value is not None:  # the example went on without rounding it
            printed[quantity], roundings[quantity] = value, Rounding(max(2, places(value)))
        elif quantity == "option_factor":
            roundings[quantity] = roundings["position_factor"]
        exact |= {quantity: unrounded} if unrounded is not None else {}
    return roundings


def _of_the_deduction(printed: Decimal, amount: Decimal) -> Rounding | None:
    """None where the example has the amount itself, or another one because a person has corrected it."""
    modes = (mode for mode in (ROUND_HALF_UP, ROUND_DOWN) if rounds_to(amount, printed, mode))
    mode = next(modes, None) if printed != amount and places(printed) >= 2 else None
    return Rounding(places(printed), mode) if mode else None
