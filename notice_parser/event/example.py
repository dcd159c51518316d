"""The worked example: each step held against its printed result, and each figure against its other uses."""

from dataclasses import dataclass, field
from decimal import ROUND_DOWN, Decimal

from notice_parser.event.ledger import Ledger, same_or_rounded, slip
from notice_parser.event.roles import Roles
from notice_parser.findings import Flag, Span
from notice_parser.grammar.arithmetic import Calculation
from notice_parser.grammar.expression import Lookup, Operand, as_printed, evaluate, in_whole_units
from notice_parser.method import places, restates, rounded, rounds_to
from notice_parser.record import Step, WorkedExample

FIELD = "/worked_example"
_SHOWN = ("spot_price", "deduction", "adjusted_price", "position_factor", "option_factor", "old_strike", "new_strike")
_VOTED_WITH_THE_TERMS = ("deduction", "ordinary")


@dataclass
class Example:
    calculations: list[Calculation]
    roles: Roles
    values: dict[str, Decimal] = field(default_factory=dict)  # by quantity, as printed
    steps: list[Step] = field(default_factory=list)
    exact: dict[Calculation, Decimal] = field(default_factory=dict)  # each step's unrounded value
    sound: list[Span] = field(default_factory=list)  # the figures of the steps that hold

    def record(self) -> WorkedExample | None:
        if not self.steps and not self.values.keys() & set(_SHOWN):
            return None
        return WorkedExample(steps=self.steps, **{name: self.values.get(name) for name in _SHOWN})


def loose_fit(printed: Decimal, value: Decimal, unrounded: Decimal | None) -> str | None:
    """How a price or a factor that is not `value`, rounded half up, can still have come about."""
    if rounds_to(value, printed, ROUND_DOWN):
        return "by truncation"
    if unrounded is not None and (rounds_to(unrounded, printed) or rounds_to(unrounded, printed, ROUND_DOWN)):
        return "from unrounded inputs"
    return None


def loose_rounding(name: str, printed: Decimal, computed: Decimal, how: str, span: Span) -> Flag:
    message = f"The {name} {printed:f} fits only {how}. The printed figures, rounded half up, give {computed:f}."
    return Flag("loose-rounding", message, [span], FIELD, f"{computed:f}", f"{printed:f}")


def read_example(
    calculations: list[Calculation], roles: Roles, deducted: dict[str, Decimal], voted: bool, ledger: Ledger
) -> Example:
    """`deducted` has the terms' own amounts. `voted` says that each quantity has only one value."""
    example = Example(calculations, roles)
    holding = [c for c in calculations if c.results and _holds(c, c.results[0], as_printed)]
    right = {operand.span for c in holding for operand in c.operands + c.results}
    wrong = {
        o.span for c in calculations if c not in holding and evaluate(c.expression) for o in c.operands + c.results
    }
    before = len(ledger.flags)
    corrections: dict[Span, Decimal] = {}
    for quantity in (*_SHOWN, "close", "ordinary"):
        claims, pointer = roles.claims.get(quantity, []), f"{FIELD}/{quantity}"
        if not claims:
            continue

        def borne_out(value: Decimal, quantity: str = quantity) -> bool:
            spans = {claim.span for claim in roles.claims[quantity] if claim.value == value}
            proven = any(claim.span in right for claim in roles.claims[quantity])
            return bool(spans & right) if proven else not spans & wrong

        several = quantity.endswith("strike") and roles.has_several_strikes()
        if quantity in _VOTED_WITH_THE_TERMS or several or not voted:
            fitting = [c for c in claims if quantity in deducted and restates(c.value, deducted[quantity])]
            value: Decimal | None = (fitting or claims)[0].value
            ledger.cite(pointer, (claim.span for claim in claims if claim.value == value))
            claims = claims if fitting else []
        else:
            noun = quantity.replace("_", " ")
            value = ledger.agree(pointer, "figure-mismatch", noun, claims, same_or_rounded, borne_out)
        if value is not None:
            exact = deducted.get(quantity, value)
            corrections |= {claim.span: value for claim in claims if not restates(claim.value, exact)}
            # Where the example rounds a result and goes on with that, the rounded one is the example's.
            example.values[quantity] = min(
                (c.value for c in claims if restates(c.value, value)), key=places, default=value
            )
        if quantity not in _SHOWN:
            ledger.evidence.pop(pointer, None)
    _Judge(example, deducted, corrections, ledger, before).run()
    return example


def _holds(calculation: Calculation, result: Operand, value_of: Lookup) -> bool:
    value = _value(calculation, result, value_of)
    return value is not None and result.value is not None and rounds_to(value, result.value)


def _value(calculation: Calculation, result: Operand, value_of: Lookup) -> Decimal | None:
    """In the result's unit. Where rand and cents are mixed, each figure counts as what it is marked as."""
    value = evaluate(calculation.expression, value_of)
    figures = [*calculation.operands, result]
    mixed = any(o.in_cents for o in figures) and not all(o.in_cents for o in figures)
    if not mixed or value is None or result.value is None or rounds_to(value, result.value):
        return value
    whole = evaluate(calculation.expression, lambda o: in_whole_units(o) if o.in_cents else value_of(o))
    if whole is None:
        return value
    return min(value, whole.scaleb(2) if result.in_cents else whole, key=lambda v: abs(v - (result.value or 0)))


@dataclass
class _Judge:
    example: Example
    deducted: dict[str, Decimal]
    corrections: dict[Span, Decimal]  # for the figures that the vote found wrong
    ledger: Ledger
    first_flag: int
    unrounded: dict[Decimal, Decimal] = field(default_factory=dict)  # by printed value

    def run(self) -> None:
        values = self.example.values
        self.unrounded = {values[name]: exact for name, exact in self.deducted.items() if name in values}
        for calculation in self.example.calculations:
            for result in calculation.results:
                self._judge(calculation, result)

    def _known(self, operand: Operand) -> Decimal | None:
        if operand.value is not None:
            return operand.value
        values, name = self.deducted | self.example.values, operand.quantity or ""
        twin = {"close": "spot_price", "spot_price": "close"}.get(name, "") if "ordinary" not in values else ""
        return values.get(name, values.get(twin))

    def _judge(self, calculation: Calculation, result: Operand) -> None:
        example, printed = self.example, result.value
        symbolic = any(operand.value is None for operand in calculation.operands)
        value = _value(calculation, result, self._known)
        twin = any(other is not calculation and result in other.results for other in example.exact)
        if printed is None or (symbolic and (value is None or twin)):
            return
        role = example.roles.yields.get(calculation, "inverted")
        name = role.replace("_", " ") if role != "inverted" else calculation.name or "result"
        computed = None if value is None else rounded(value, places(printed))
        earlier = calculation.results[0].value
        holds = computed == printed or (
            result is not calculation.results[0]
            and earlier is not None
            and places(earlier) > places(printed)
            and rounds_to(earlier, printed)
        )
        if value is not None:
            example.exact[calculation] = value
            exact = _value(calculation, result, lambda o: self.unrounded.get(v, v) if (v := self._known(o)) else v)
            is_position = role == "new_position" or result.counts_contracts or not places(printed)
            how = None if holds or is_position else loose_fit(printed, value, exact)
            if how and computed is not None and not self.corrections:
                holds = True
                self.ledger.flags.append(loose_rounding(name, printed, computed, how, result.span))
            if holds and exact is not None and places(printed):
                self.unrounded[printed] = exact
        spans = [result.span, *(operand.span for operand in calculation.operands)]
        self.ledger.cite(f"{FIELD}/steps/{len(example.steps)}", [calculation.expression.span, result.span])
        expression = str(calculation.expression)
        example.steps.append(Step(name=name, expression=expression, printed=printed, computed=computed, holds=holds))
        if holds:
            example.sound += spans
        elif not self._explained(calculation, result):
            outcome = "divides by zero" if computed is None else f"is {computed:f}"
            message = f"{expression} {outcome}, but the notice gives {printed:f} as the {name}{slip(printed, value)}."
            expected = None if computed is None else f"{computed:f}"
            flags = self.ledger.flags
            # The vote may have found the same fault. This finding says more.
            flags[self.first_flag :] = [
                f for f in flags[self.first_flag :] if f.spans[0] != result.span or f.expected != expected
            ]
            flags.append(
                Flag(
                    "wrong-result", message, spans, f"{FIELD}/steps/{len(example.steps) - 1}", expected, f"{printed:f}"
                )
            )

    def _explained(self, calculation: Calculation, result: Operand) -> bool:
        """Whether the step fails only by an operand that has its own finding."""
        if not any(operand.span in self.corrections for operand in calculation.operands):
            return False
        return _holds(calculation, result, lambda o: self.corrections.get(o.span, self._known(o)))
