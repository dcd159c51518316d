"""A cash event's example against the method, whether or not it prints its expressions."""

from collections.abc import Iterator
from decimal import Decimal

from notice_parser.event.ledger import slip
from notice_parser.event.reading import Reading
from notice_parser.event.steps import FIELD, loose_fit, loose_rounding
from notice_parser.findings import Flag
from notice_parser.method import CASH_FORMULAS, CASH_KINDS, calculate, places, rounded, rounds_to


def check_method(reading: Reading) -> Iterator[Flag]:
    example, event = reading.example, reading.event
    if event.type not in CASH_KINDS or any(flag.severity == "error" for flag in reading.ledger.flags):
        return
    printed, claims = dict(example.values), example.quantities.claims
    known, exact = reading.amounts.deducted | printed, printed | reading.amounts.deducted
    worked = {role for c, role in example.quantities.yields.items() if c in example.exact and len(c.operands) == 2}
    if claims.get("ordinary") and not event.ordinary_dividend:
        message = "The example deducts an ordinary dividend that the terms do not state."
        yield Flag("unexpected-term", message, [claim.span for claim in claims["ordinary"]], "/event/ordinary_dividend")
    if event.ordinary_dividend and "close" in printed and printed["close"] == printed.get("spot_price"):
        message = "The example does not take the ordinary dividend off the close."
        yield Flag("method-differs", message, [claim.span for claim in claims["spot_price"]], f"{FIELD}/spot_price")
        del known["close"]
    for quantity, (left, _, right) in CASH_FORMULAS.items():
        value, unrounded = calculate(quantity, known), calculate(quantity, exact)
        if quantity == "new_strike" and value is None and known.get("position_factor") and "old_strike" in known:
            value = known["old_strike"] / known["position_factor"]
        if value is None:
            if quantity in printed and quantity not in worked and quantity != "spot_price":
                message = f"The {quantity.replace('_', ' ')} cannot be checked: the example does not give its inputs."
                yield Flag("example-incomplete", message, [claims[quantity][0].span], f"{FIELD}/{quantity}")
            continue
        exact[quantity] = value if unrounded is None else unrounded
        known.setdefault(quantity, value)
        figure = printed.get(quantity)
        if figure is None or rounds_to(value, figure) or (quantity in worked and {left, right} <= printed.keys()):
            continue
        name, computed = quantity.replace("_", " "), rounded(value, places(figure))
        spans = [claim.span for some in (quantity, left, right) for claim in claims.get(some, ())[:1]]
        if how := loose_fit(figure, value, unrounded):
            if quantity not in worked:
                yield loose_rounding(name, figure, computed, how, spans[0])
            continue
        formula = " ".join(f"{_short(known[part]):f}" if part in known else part for part in CASH_FORMULAS[quantity])
        message = (
            f"The {name} should be {formula} = {computed:f}, but the notice gives {figure:f}{slip(figure, value)}."
        )
        code = "factor-inverted" if "inverse" in message else "wrong-result"
        yield Flag(code, message, spans + reading.places("rate"), f"{FIELD}/{quantity}", f"{computed:f}", f"{figure:f}")
        return
    if known.get("adjusted_price", 1) <= 0:
        spans = [claim.span for some in ("deduction", "spot_price") for claim in claims.get(some, ())]
        yield Flag("figure-mismatch", "The example deducts the whole price, or more.", spans, f"{FIELD}/adjusted_price")


def check_steps_belong(reading: Reading) -> Iterator[Flag]:
    """A step that is none of the method's must at least be made of the notice's own figures."""
    example = reading.example
    if reading.event.type not in CASH_KINDS or reading.ledger.disputed:
        return
    known = {Decimal(1), Decimal(100), *example.quantities.values(*example.quantities.claims)}
    known |= {figure for money in reading.amounts.money.values() if money for figure in (money.amount, money.cents)}
    known |= {
        share
        for s in reading.found.of("tax_percent")
        for part in (s.value, 100 - s.value)
        for share in (part, part / 100)
    }
    for calculation in example.exact:
        if calculation not in example.quantities.yields and any(
            o.value and abs(o.value) not in known for o in calculation.operands
        ):
            message = f"{calculation.expression} is no step of the method, so nothing ties it to the terms."
            yield Flag("method-differs", message, [calculation.expression.span], FIELD)
        known |= {abs(o.value) for o in calculation.operands + calculation.results if o.value}


def _short(value: Decimal) -> Decimal:
    return rounded(value, min(places(value), 8))


def check_further_strikes(reading: Reading) -> Iterator[Flag]:
    """An example may restrike several options. The method has checked the first."""
    claims, factor = reading.example.quantities.claims, reading.example.values.get("option_factor")
    old, new = claims.get("old_strike", []), claims.get("new_strike", [])
    if reading.event.type not in CASH_KINDS or not reading.example.quantities.has_several_strikes():
        return
    for one in new:
        if one.span not in reading.example.sound and not _is_restruck(one.value, [c.value for c in old], factor):
            message = f"The new strike {one.value:f} follows from none of the example's strikes."
            yield Flag("wrong-result", message, [one.span, *(claim.span for claim in old)], f"{FIELD}/new_strike")
    for one in old:
        if factor and not any(_is_restruck(claim.value, [one.value], factor) for claim in new):
            message = f"None of the example's new strikes follows from the strike {one.value:f}."
            yield Flag("figure-mismatch", message, [one.span, *(claim.span for claim in new)], f"{FIELD}/old_strike")


def _is_restruck(new: Decimal, old: list[Decimal], factor: Decimal | None) -> bool:
    return factor is not None and any(rounds_to(s * factor, new) or loose_fit(new, s * factor, None) for s in old)


def check_example_is_whole(reading: Reading) -> Iterator[Flag]:
    example, claims = reading.example, reading.example.quantities.claims
    if moved := [calculation for calculation in example.calculations if calculation.moved]:
        message = "Lines of the example are out of order. Each result was matched with its expression."
        yield Flag("example-out-of-order", message, [c.results[0].span for c in moved if c.results], FIELD)
    results = [
        claim.span
        for name in ("position_factor", "option_factor", "new_strike", "factor")
        for claim in claims.get(name, ())
    ]
    results += [result.span for c in example.calculations for result in c.results]
    results += [position.span for move in reading.moves for position in move.after]
    for announcement in reading.found.of("example_announced"):
        if not any(span > announcement.span for span in results):
            yield Flag(
                "example-incomplete", "A calculation is announced, but none follows.", [announcement.span], FIELD
            )
            return
    if reading.event.type not in CASH_KINDS or reading.ledger.disputed or example.quantities.flags:
        return
    for given, wanted in (("adjusted_price", "position_factor"), ("old_strike", "new_strike")):
        if claims.get(given) and not claims.get(wanted):
            message = f"The example gives the {given.replace('_', ' ')}, but no {wanted.replace('_', ' ')}."
            yield Flag("example-incomplete", message, [claims[given][0].span], f"{FIELD}/{wanted}")
    for calculation, role in example.quantities.yields.items():
        if not calculation.results and not claims.get(role):
            message = f"No result is printed for {calculation.expression}."
            yield Flag("example-incomplete", message, [calculation.expression.span], FIELD)
