"""What each figure of a cash event's example is: by its label, or else by its place in the formula."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from notice_parser.event.ledger import Claim
from notice_parser.findings import Flag
from notice_parser.grammar.arithmetic import Calculation
from notice_parser.grammar.expression import Expression, Operand, Operation, evaluate, is_product, operands, subtracted
from notice_parser.grammar.statements import Statements
from notice_parser.method import places, restates

PRICES = ("close", "spot_price", "adjusted_price")
_DECLARED = {"deduction": "rate", "ordinary": "ordinary_dividend"}


@dataclass
class Roles:
    """The example's figures by quantity, in its own unit. `declared_*` are amounts before conversion."""

    claims: dict[str, list[Claim[Decimal]]] = field(default_factory=lambda: defaultdict(list))
    yields: dict[Calculation, str] = field(default_factory=dict)
    in_cents: bool = False
    currency: str | None = None  # of its prices, where they show it
    flags: list[Flag] = field(default_factory=list)

    def values(self, *quantities: str) -> list[Decimal]:
        return [claim.value for quantity in quantities for claim in self.claims.get(quantity, ())]

    def has_several_strikes(self) -> bool:
        """A new strike and its own rounding are one."""
        new = set(self.values("new_strike"))
        return sum(not any(one != other and restates(one, other) for other in new) for one in new) > 1


def stated_quantities(found: Statements, calculations: list[Calculation]) -> Roles:
    """The figures that the example names in words, which is all that a kind without formulas has."""
    roles = Roles()
    figures = [(s.beside["quantity"].value, s) for s in found.of("figure") if "quantity" in s.beside]
    figures += [(s.fact, s) for s in found.of("old_strike", "new_strike")]
    prices = [s.value for quantity, s in figures if quantity in PRICES]
    prices += (first for c in calculations if isinstance(first := subtracted(c.expression)[0], Operand))
    roles.in_cents = bool(found.first("prices_in_cents")) or any(price.in_cents for price in prices)
    roles.in_cents |= any(_deducts_cents_from_cents(calculation, found) for calculation in calculations)
    roles.currency = next((price.currency for price in prices if price.currency), None)
    for quantity, statement in figures:
        figure = Operand(statement.value.value, statement.span, None, *statement.value[1:])
        unconverted = quantity in _DECLARED and figure.currency not in (None, "ZAR", roles.currency)
        _claim(roles, f"declared_{quantity}" if unconverted else quantity, figure)
    return roles


def _deducts_cents_from_cents(calculation: Calculation, found: Statements) -> bool:
    """The JSE quotes shares in whole cents. So 53731 - 141.428 is no slip of units, as 537.31 - 141.428 would be."""
    bare = [o.value for o in calculation.operands if o.value and not o.currency and not o.in_cents]
    if calculation.expression.symbol != "-" or len(bare) != 2 or bare[0] < 1000 or places(bare[0]):
        return False
    return any(s.value == (bare[1].scaleb(-2), "ZAR") for s in found.of("rate"))


def _value(roles: Roles, part: Expression) -> Decimal | None:
    def in_unit(operand: Operand) -> Decimal | None:
        if operand.value is None or operand.in_cents == roles.in_cents:
            return operand.value
        if operand.in_cents:
            return operand.value.scaleb(-2)
        return operand.value.scaleb(2) if operand.currency else operand.value

    return evaluate(part, in_unit)


def _claim(roles: Roles, quantity: str, *parts: Expression) -> None:
    for part in parts:
        if (value := _value(roles, part)) is not None:
            roles.claims[quantity].append(Claim(value, part.span, True))


class CashRoles:
    """Reads the calculations against the method: differences first, since factors are told by their prices."""

    def __init__(self, found: Statements, calculations: list[Calculation]) -> None:
        self.roles = stated_quantities(found, calculations)
        self.declared = {name: [s.value.value for s in found.of(fact)] for name, fact in _DECLARED.items()}
        self.exchange_rates = [s.value for s in found.of("exchange_rate")]
        for read in (self._conversion, self._difference, self._quotient, self._product, self._labelled):
            for calculation in calculations:
                if calculation not in self.roles.yields and (quantity := read(calculation)):
                    self.roles.yields[calculation] = quantity
                    if quantity not in _DECLARED:
                        _claim(self.roles, quantity, *calculation.results)
        self._name_factors()
        self._merge_close()

    def _is(self, part: Expression, *quantities: str) -> bool:
        if isinstance(part, Operand) and part.value is None:
            return part.quantity in quantities
        value = _value(self.roles, part)
        known = self.roles.values(*quantities)
        known += (a.scaleb(2) if self.roles.in_cents else a for q in quantities for a in self.declared.get(q, ()))
        return value is not None and any(restates(value, one) or restates(one, value) for one in known)

    def _conversion(self, calculation: Calculation) -> str | None:
        """0.85 * 18.412, or 250 / 100."""
        label = calculation.labels[0] if calculation.labels else None
        quantity = self._converts(calculation.expression, label if label in _DECLARED else None)
        if quantity:
            amounts, figures = self.declared[quantity], [o.value for o in calculation.operands]
            unmarked_cents = 100 not in figures and any(a.scaleb(2) in figures and a not in figures for a in amounts)
            for result in calculation.results:
                result.in_cents |= unmarked_cents and not result.currency
                _claim(self.roles, quantity, result)
        return quantity

    def _converts(self, part: Expression, label: str | None) -> str | None:
        if isinstance(part, Operand) or not is_product(part):
            return None
        figures = [(o, o.value) for o in operands(part) if o.value is not None]
        scaled = [figure for figure in figures if figure[1] != 100]
        figures = scaled if len(scaled) > 1 or len(figures) > 2 or part.symbol == "/" else figures
        rates = [figure for figure in figures if figure[1] in self.exchange_rates]
        stated = [
            (quantity, figure, amount)
            for quantity, amounts in self.declared.items()
            for amount in amounts
            for figure in figures
            if figure[1] in (amount, amount.scaleb(2))
        ]
        plain = part.symbol == "*" or len(figures) < len(operands(part))
        if not plain or not 0 < len(figures) <= 2 or not (rates or stated or label):
            return None
        if not rates and not label and any(self._is(o, "old_strike", "old_position", *PRICES) for o, _ in figures):
            return None
        quantity, figure, value = next((s for s in stated if s[0] == label), stated[0] if stated else (None,) * 3)
        if figure is None or value is None:
            figure = next((figure for figure in figures if figure not in rates), figures[0])
            value = figure[1].scaleb(-2) if figure[0].in_cents or len(figures) < len(operands(part)) else figure[1]
        quantity = quantity or label or "deduction"
        self.roles.claims[f"declared_{quantity}"].append(Claim(value, figure[0].span, True))
        self.roles.claims["exchange_rate"] += (Claim(v, o.span, True) for o, v in figures if o is not figure[0])
        return quantity

    def _difference(self, calculation: Calculation) -> str | None:
        return self._subtraction(calculation.expression, calculation.labels[0] if calculation.labels else None)

    def _subtraction(self, expression: Expression, label: str | None) -> str | None:
        price, *amounts = subtracted(expression)
        if not 1 <= len(amounts) <= 2 or (label in _DECLARED and self._is(price, *_DECLARED)):
            return None
        for amount in amounts:
            self._converts(amount, None)
        if len(amounts) == 2:
            amounts.sort(key=lambda part: self._is(part, "deduction") - self._is(part, "ordinary"))
            names = ["close", "ordinary", "deduction"]
        elif self._is_ordinary(amounts[0], label):
            names = ["close", "ordinary"]
        elif any(
            _value(self.roles, amounts[0]) == a + b
            for a in self.declared["deduction"]
            for b in self.declared["ordinary"]
        ):
            names = ["close", "total"]
        else:
            names = ["spot_price", "deduction"]
        for name, part in zip(names, [price, *amounts], strict=True):
            _claim(self.roles, name, part)
        return "spot_price" if names[-1] == "ordinary" else "adjusted_price"

    def _is_ordinary(self, amount: Expression, label: str | None) -> bool:
        ordinary, special = self._is(amount, "ordinary"), self._is(amount, "deduction")
        if ordinary != special:
            return ordinary
        note = amount.quantity if isinstance(amount, Operand) else None
        return bool(self.declared["ordinary"]) and (note == "ordinary" or label in ("spot_price", "close"))

    def _quotient(self, calculation: Calculation) -> str | None:
        top, bottom = calculation.expression.left, calculation.expression.right
        label = calculation.label("position_factor", "option_factor", "factor", "new_strike", "new_position")
        if calculation.expression.symbol != "/" or label in ("new_strike", "new_position"):
            return None
        if isinstance(top, Operand) and top.value == 1 and isinstance(bottom, Operand):  # one factor from the other
            quantity = "position_factor" if label == "position_factor" else "option_factor"
            given = "option_factor" if label == "position_factor" else "position_factor"
            if self._is(bottom, given):
                _claim(self.roles, given, bottom)
                return quantity
        if self._is(bottom, "position_factor") or (isinstance(top, Operation) and top.symbol != "-"):
            return None
        nested = [self._subtraction(part, None) for part in (top, bottom)]

        def is_a(index: int, *quantities: str) -> bool:
            return nested[index] in quantities or self._is((top, bottom)[index], *quantities)

        lean = is_a(0, "spot_price", "close") + is_a(1, "adjusted_price")
        lean -= is_a(0, "adjusted_price") + is_a(1, "spot_price", "close")
        smaller, larger = sorted((top, bottom), key=lambda part: evaluate(part) or 0)
        if not lean and not label and not self._is(Operation("-", larger, smaller, top.span), "deduction"):
            return None
        labelled = label if label != "factor" else None
        upright = lean > 0 if lean else (evaluate(calculation.expression) or 0) >= 1
        names = ("spot_price", "adjusted_price") if upright else ("adjusted_price", "spot_price")
        for name, part in zip(names, (top, bottom), strict=True):
            if isinstance(part, Operand):
                _claim(self.roles, "divided_spot" if name == "spot_price" else name, part)
        quantity = "position_factor" if upright else "option_factor"
        if labelled and labelled != quantity:
            expected = f"{bottom} / {top}"
            message = f"The {labelled.replace('_', ' ')} is upside down: it should be {expected}."
            where = f"/worked_example/{labelled}"
            self.roles.flags.append(
                Flag("factor-inverted", message, [calculation.expression.span], where, expected, f"{top} / {bottom}")
            )
            return "inverted"
        return quantity

    def _product(self, calculation: Calculation) -> str | None:
        """A strike or a position, times or over a factor."""
        expression = calculation.expression
        if expression.symbol not in "*/":
            return None
        subject, factor = expression.left, expression.right
        factors = ("position_factor", "option_factor", "factor")
        if expression.symbol == "*" and (self._is(subject, *factors) or self._is(factor, "old_strike")):
            subject, factor = factor, subject
        label = calculation.label("new_strike", "old_strike", "new_position", "old_position")
        counts = any(o.counts_contracts for o in calculation.operands + calculation.results)
        if counts or label or self._is(subject, "old_strike"):
            is_strike = not counts and (label is None or "strike" in label)
        elif self._is(factor, *factors):
            is_strike = self._is(factor, "option_factor") == (expression.symbol == "*")
        else:
            return None
        wanted = "option_factor" if is_strike == (expression.symbol == "*") else "position_factor"
        if isinstance(factor, Operand):
            _claim(self.roles, wanted, factor)
        _claim(self.roles, "old_strike" if is_strike else "position", subject)
        return "new_strike" if is_strike else "new_position"

    def _labelled(self, calculation: Calculation) -> str | None:
        """A formula that is not the method's still states its quantity, which the method then checks."""
        label = calculation.labels[0] if calculation.labels else None
        return label if label in ("adjusted_price", "position_factor", "option_factor", "new_strike") else None

    def _name_factors(self) -> None:
        for claim in self.roles.claims.pop("factor", ()):
            self.roles.claims["position_factor" if claim.value >= 1 else "option_factor"].append(claim)

    def _merge_close(self) -> None:
        """Without an ordinary dividend the close is the spot price. With one, "spot" may be said of either."""
        claims = self.roles.claims
        if claims.get("ordinary") or claims.get("total") or self.declared["ordinary"]:
            closes, deducted = self.roles.values("close"), claims.get("ordinary") or claims.get("total")
            said_of_close = [c for c in claims["spot_price"] if deducted and c.value in closes]
            claims["close"] += said_of_close
            claims["spot_price"] = [claim for claim in claims["spot_price"] if claim not in said_of_close]
            spots = self.roles.values("spot_price", "divided_spot")
            said_of_spot = [c for c in claims["adjusted_price"] if deducted and c.value in spots]
            claims["adjusted_price"] = [c for c in claims["adjusted_price"] if c not in said_of_spot]
            claims["spot_price"] += said_of_spot
        else:
            claims["spot_price"] += claims.pop("close", ())
        claims["spot_price"] += claims.pop("divided_spot", ())
