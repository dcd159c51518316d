"""The rate, an ordinary dividend, a subscription price and an exchange rate."""

from dataclasses import dataclass, field
from decimal import Decimal

from notice_parser.event.ledger import Claim, Ledger, claims_of, same_or_rounded, slip
from notice_parser.event.roles import Roles
from notice_parser.findings import Flag
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.method import CASH_KINDS, canonical, places, restates, rounded
from notice_parser.record import Money

RATE, EXCHANGE_RATE = "/event/rate", "/event/exchange_rate"
_NOUNS = {"rate": "rate", "ordinary_dividend": "ordinary dividend", "subscription_price": "subscription price"}
_QUANTITIES = {"rate": "deduction", "ordinary_dividend": "ordinary", "subscription_price": "subscription"}


@dataclass
class Amounts:
    money: dict[str, Money | None] = field(default_factory=dict)  # by field of the event
    exchange_rate: Decimal | None = None
    deducted: dict[str, Decimal] = field(default_factory=dict)  # by quantity, unrounded, in the example's unit


def assign_amounts(found: Statements, kind: str | None) -> None:
    """Give the kind's own amount the statements that can only mean it."""

    def restate(statements: list[Statement], fact: str) -> None:
        for statement in statements:
            found.by_fact[statement.fact].remove(statement)
            statement.fact = fact
            found.by_fact[fact].append(statement)

    rates = [s.value for s in found.of("rate")]
    for dividend in found.of("some_dividend"):
        if dividend.value in rates:
            restate([dividend], "rate")
        elif dividend.value.currency == "ZAR" and any(rate.currency != "ZAR" for rate in rates):
            # Only a printed exchange rate can show that it is the same amount in rand.
            restate([dividend], "rate" if found.first("exchange_rate") else "amount")
        else:
            restate([dividend], "ordinary_dividend")
    own = "subscription_price" if kind == "rights_offer" else "rate"
    if kind == "rights_offer":
        prices = [s.value for s in found.of(own)]
        restate([s for s in found.of("rate") if not prices or s.value in prices], own)
    elif kind not in ("other", None):
        restate(found.of("subscription_price"), own)
    if not found.of(own) and (kind in CASH_KINDS or kind == "rights_offer"):
        # The only amount of the terms is the event's, whatever it is called.
        rest = [s for s in found.of("amount", "ordinary_dividend") if s.section != "example"]
        if len({s.value for s in rest}) == 1:
            restate(rest, own)


def read_amounts(found: Statements, roles: Roles, ledger: Ledger) -> Amounts:
    amounts = Amounts()
    printed = claims_of(found.of("exchange_rate"))
    used = roles.claims.get("exchange_rate", [])
    if printed:
        agreed = ledger.agree(EXCHANGE_RATE, "rate-mismatch", "exchange rate", printed + used, same_or_rounded)
        amounts.exchange_rate = agreed and canonical(agreed)
    for fact in _NOUNS:
        amounts.money[fact] = _read(found, fact, roles, amounts, ledger)
    return amounts


def _read(found: Statements, fact: str, roles: Roles, amounts: Amounts, ledger: Ledger) -> Money | None:
    pointer, noun, quantity = f"/event/{fact}", _NOUNS[fact], _QUANTITIES[fact]
    statements = found.of(fact)
    shift = 2 if roles.in_cents else 0
    deducted = [Claim(c.value.scaleb(-shift), c.span, True) for c in roles.claims.get(quantity, ())]
    if not statements:
        ledger.agree(f"/worked_example/{quantity}", "figure-mismatch", noun, deducted, same_or_rounded)
        return None
    currencies = [s.value.currency for s in statements]
    foreign = [currency for currency in currencies if currency != "ZAR"]
    currency = foreign[0] if foreign and found.first("exchange_rate") else currencies[0]

    def stated(wanted: str) -> list[Claim[Decimal]]:
        return [Claim(s.value.value, s.span, s.section == "example") for s in statements if s.value.currency == wanted]

    def show(value: Decimal) -> str:
        return f"{value:f}"

    declared = stated(currency) + roles.claims.get(f"declared_{quantity}", [])
    in_own_currency = currency == "ZAR" or roles.currency == currency
    if not in_own_currency and not found.first("exchange_rate") and roles.currency is None and deducted:
        in_own_currency = any(restates(deducted[0].value, claim.value) for claim in stated(currency))
        if in_own_currency:
            code = "method-differs" if found.first("per_currency") else "conversion-unchecked"
            message = f"The example deducts the {currency} amount unconverted, so its prices must be in {currency} too."
            ledger.flag(code, message, [deducted[0].span, statements[0].span], pointer)
    if len(set(foreign)) > 1:
        spans = [s.span for s in statements]
        ledger.flag("rate-mismatch", f"The {noun} is given in {' and in '.join(sorted(set(foreign)))}.", spans, pointer)
    claims = declared + deducted if in_own_currency else declared
    value = ledger.agree(pointer, "rate-mismatch", f"{noun} in {currency}", claims, same_or_rounded, show=show)
    if value is None:
        return None
    local = value if in_own_currency else None
    if currency != "ZAR":
        in_rand = stated("ZAR") + ([] if in_own_currency else deducted)
        converted = bool(roles.claims.get(f"declared_{quantity}")) and not stated("ZAR")
        rand = _in_rand(pointer, noun, value, currency, in_rand, amounts.exchange_rate, converted, ledger)
        local = local or rand
    if local is not None:
        amounts.deducted[quantity] = local.scaleb(shift)
    return Money(cents=canonical(value.scaleb(2)), amount=canonical(value), currency=currency)


def _in_rand(
    pointer: str,
    noun: str,
    value: Decimal,
    currency: str,
    claims: list[Claim[Decimal]],
    exchange_rate: Decimal | None,
    worked_out: bool,
    ledger: Ledger,
) -> Decimal | None:
    """What a foreign amount is in rand. `worked_out` says that a step of the example converts it."""
    exact = value * exchange_rate if exchange_rate else None
    own = Ledger(flags=ledger.flags, disputed=ledger.disputed)
    rand = own.agree(
        pointer,
        "rate-mismatch",
        f"{noun} in rand",
        claims,
        lambda claim, candidate: restates(claim.value, candidate.value),
        lambda candidate: exact is not None and restates(candidate, exact),
    )
    spans = own.evidence.get(pointer, [])
    if rand is None:
        return exact
    if exact is None:
        if EXCHANGE_RATE not in ledger.disputed:
            message = f"The notice prints no exchange rate, so {rand:f} for {value:f} {currency} cannot be checked."
            ledger.flag("conversion-unchecked", message, spans, pointer)
    elif restates(rand, exact):
        ledger.cite(pointer, spans)
        ledger.cite(EXCHANGE_RATE, spans)
    elif not worked_out:
        expected = f"{rounded(exact, max(2, places(rand))):f}"
        message = (
            f"{value:f} {currency} at {exchange_rate:f} is R{expected}, but the notice has {rand:f}{slip(rand, exact)}."
        )
        places_ = spans + ledger.evidence[pointer] + ledger.evidence[EXCHANGE_RATE]
        ledger.flags.append(Flag("rate-mismatch", message, places_, pointer, expected, f"{rand:f}"))
    return rand
