"""Finding the printed calculations, with the words of grammars/arithmetic.toml."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from notice_parser import limits
from notice_parser.findings import Span, over_limit
from notice_parser.grammar import values
from notice_parser.grammar.expression import Expression, Operand, Operation, evaluate, is_product, nodes, operands
from notice_parser.grammar.facts import DATES
from notice_parser.grammar.rules import Grammar
from notice_parser.grammar.statements import Statements
from notice_parser.method import places, rounds_to

_TOKEN = r"""
    (?:\b(?=\w)|(?=[^\w\s]|\d)|(?<=\d)(?=x))
    (?:(?P<figure>{figure})|(?P<quantity>{quantity})\b|(?P<equals>{equals})|(?P<operator>{operator})|(?P<bracket>[()\[\]]))"""
_HAS_ARITHMETIC = r"=|\d(?![\d.,]\d)[^\d.]{0,40}?{operator}[ (]{0,3}(?:[a-z$£€]{1,3} ?)?\d"
_NO_OPERANDS = (*DATES, "contract", "amends", "cited_notice", "ignored")
_LEAD = 90  # characters before a calculation in which its label is looked for


@dataclass(eq=False)
class Calculation:
    """An expression and the results printed for it: the first, and then any roundings of it."""

    expression: Operation
    results: list[Operand]
    labels: list[str]  # the quantities named just before or after it, nearest first
    name: str
    moved: bool = False  # its result was found on another line

    @cached_property
    def operands(self) -> list[Operand]:
        return operands(self.expression)

    def label(self, *wanted: str) -> str | None:
        return next((label for label in self.labels if label in wanted), None)


class _Token(NamedTuple):
    kind: str  # "operand", "=", an operator, a bracket, or "" for anything else
    span: Span
    operand: Operand | None = None


@dataclass
class _Chain:
    """Sides joined by equals signs."""

    sides: list[Expression] = field(default_factory=list)
    signs: list[Span] = field(default_factory=list)
    opens_with_sign: bool = False


def read_calculations(found: Statements, span: Span) -> list[Calculation]:
    """The calculations in a section. Their figures are kept from the later rules."""
    places = found.around_unread("any_figure", span)
    signs = found.grammar.pattern(_HAS_ARITHMETIC).search
    places = [(start, end) for start, end in places if signs(found.text.flat, start, end)]
    if not places:
        return []
    text = _masked(found)
    tokens = [token for start, end in places for token in _tokens(found, text, start, end)]
    calculations = _read(found, text, tokens, span[0])
    for calculation in calculations:
        # The amounts in a total keep their meaning, and a declared amount is still that where it is converted.
        adds = all(node.symbol == "+" for node in nodes(calculation.expression) if isinstance(node, Operation))
        converts = is_product(calculation.expression)
        for operand in calculation.operands + calculation.results:
            if operand.value is not None and not (
                operand.currency and (adds or (converts and operand.currency != "ZAR"))
            ):
                found.keep(operand.span)
    return calculations


def _masked(found: Statements) -> str:
    """The text with § over each contract code, and ¶ over dates and references."""
    text = found.text.flat
    masks = [(s.span, "§" if s.fact == "contract" else "¶") for s in found.of(*_NO_OPERANDS)]
    parts: list[str] = []
    at = 0
    for (start, end), mask in sorted(masks + [(span, "¶") for span, _ in found.passed_over]):
        if end > at:
            parts += text[at:start], mask * (end - max(start, at))
            at = end
    return "".join(parts) + text[at:]


def _tokens(found: Statements, text: str, start: int, end: int) -> list[_Token]:
    grammar, tokens, at = found.grammar, [], start
    aside_at = grammar.pattern("{aside}").match
    for match in grammar.matches(grammar.pattern(_TOKEN), text[start:end], "the worked example"):
        span = start + match.start(), start + match.end()
        if span[0] < at:  # within the note on the operand before
            continue
        if text[at : span[0]].strip():
            tokens.append(_Token("", (at, span[0])))
        at, kind = span[1], match.lastgroup
        if kind == "equals":
            if len(tokens) > 1 and tokens[-2].kind == "-" and _is_a_label(tokens[-1]):  # a bullet, not a minus
                tokens[-2] = _Token("", tokens[-2].span)
            tokens.append(_Token("=", span))
        elif kind == "operator":
            tokens.append(_Token(grammar.meaning("operator", match[0]) or "", span))
        elif kind == "bracket":
            tokens.append(_Token("(" if match[0] in "([" else ")", span))
        else:
            aside = note[0] if (note := aside_at(text, at, end)) else ""
            at += len(aside)
            if kind == "quantity":
                operand: Operand | None = Operand(None, span, grammar.meaning("quantity", match[0]))
            else:
                operand = _figure(found, match[0], span, aside)
            tokens.append(_Token("operand" if operand else "", (span[0], at), operand))
    return [*tokens, _Token("", (end, end)), _Token("", (end, end))]


def _is_a_label(token: _Token) -> bool:
    name = token.operand
    return name is not None and name.value is None and name.quantity not in ("deduction", "ordinary")


def _figure(found: Statements, printed: str, span: Span, aside: str) -> Operand | None:
    try:
        figure = values.figure(found.grammar, printed)
    except values.InvalidValue:
        return None
    unit, _, note = aside.partition("(")
    counts = bool(unit.strip() and not places(figure.value) and found.grammar.pattern("{contracts}").search(unit))
    quantity = next(iter(_quantities(found.grammar, note)), None)
    return Operand(figure.value, span, quantity, figure.in_cents, figure.currency, counts)


@lru_cache(maxsize=1024)
def _quantities(grammar: Grammar, text: str) -> tuple[str, ...]:
    """The quantities that a piece of text names, last first."""
    names = (match["quantity"] for match in grammar.pattern(_TOKEN).finditer(text) if match["quantity"])
    return tuple(grammar.meaning("quantity", name) or "" for name in names)[::-1]


class _Parser:
    """Recursive descent. Each method reads from a position, and returns its tree and the next position."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens

    def chain(self, at: int) -> tuple[_Chain, int]:
        tokens = self.tokens
        chain = _Chain(opens_with_sign=tokens[at].kind == "=")
        while True:
            sign = tokens[at].kind == "="
            # 58.90 (61.40 - 2.50)
            explained = tokens[at].kind == "(" and len(chain.sides) > 0 and _is_figure(chain.sides[-1])
            if chain.sides and not sign and not explained:
                return chain, at
            side = self.side(at + sign, 0)
            if side is None or (explained and isinstance(side[0], Operand)):
                return chain, at
            chain.signs += [tokens[at].span] if sign else []
            chain.sides.append(side[0])
            if len(chain.sides) > limits.EXPRESSION_TERMS:
                raise over_limit("An expression", limits.EXPRESSION_TERMS, "terms")
            at = side[1]

    def side(self, at: int, depth: int, symbols: str = "+-") -> tuple[Expression, int] | None:
        def part(at: int) -> tuple[Expression, int] | None:
            return self.side(at, depth, "*/") if symbols == "+-" else self.atom(at, depth)

        if (first := part(at)) is None:
            return None
        (tree, at), start = first, at
        while self.tokens[at].kind in tuple(symbols) and (right := part(at + 1)):
            tree = Operation(self.tokens[at].kind, tree, right[0], (tree.span[0], right[0].span[1]))
            at = right[1]
            if at - start > 2 * limits.EXPRESSION_TERMS:
                raise over_limit("An expression", limits.EXPRESSION_TERMS, "terms")
        return tree, at

    def atom(self, at: int, depth: int) -> tuple[Expression, int] | None:
        token, following = self.tokens[at : at + 2]
        if token.operand:
            return token.operand, at + 1
        if token.kind in ("+", "-") and following.operand and following.operand.value is not None:
            if token.span[1] == following.span[0] or self.tokens[at - 1].kind == "=":
                value = following.operand.value * (1 if token.kind == "+" else -1)
                return replace(following.operand, value=value), at + 2
        elif token.kind == "(":
            if depth >= limits.NESTING:
                raise over_limit("The nesting of an expression", limits.NESTING, "brackets")
            inner = self.side(at + 1, depth + 1)
            if inner is None:
                return None
            tree, end = inner
            if [token.kind for token in self.tokens[end : end + 2]] == ["=", ")"]:  # (2 500 x 0.18, rounded)
                end += 1
            if self.tokens[end].kind == ")":
                if isinstance(tree, Operation):
                    tree.bracketed, tree.span = True, (token.span[0], self.tokens[end].span[1])
                return tree, end + 1
        return None


def _is_figure(side: Expression) -> bool:
    return isinstance(side, Operand) and side.value is not None


def _read(found: Statements, text: str, tokens: list[_Token], start: int) -> list[Calculation]:
    parser, at, lined = _Parser(tokens), 0, found.text.lined
    calculations: list[Calculation] = []
    orphans: list[Operand] = []  # results with nothing before their equals sign
    on_own_line: list[Operand] = []
    while at < len(tokens) - 2:
        if not tokens[at].kind or not tokens[at + 1].kind:  # a calculation has two tokens at least
            at += 1
            continue
        chain, after = parser.chain(at)
        figures = [side for side in chain.sides if isinstance(side, Operand) and side.value is not None]
        sums = [side for side in chain.sides if isinstance(side, Operation)]
        alone = [figure for figure in figures if lined.endswith(("\n=", "\n= ", "\n=\t"), 0, figure.span[0])]
        on_own_line += alone
        if chain.opens_with_sign and figures and not sums and figures[0] in alone:
            orphans.append(figures[0])
        elif sums:
            if figures and figures[-1].span > sums[-1].span:  # one before is then a part of the label
                figures = [figure for figure in figures if figure.span > sums[0].span or _fits(sums[0], figure)]
            elif not figures and tokens[after].operand and lined[tokens[after].span[0] - 1] == "\t":
                figures = [cell for cell in [tokens[after].operand] if cell and cell.value is not None]
            figures = figures or _nearby_result(sums[-1], tokens[after : after + 4])
            lead = re.split(r"\d(?!\))", text[max(start, tokens[at].span[0] - _LEAD) : tokens[at].span[0]])[-1]
            calculations += _calculations(found, chain, sums, figures, lead)
        at = max(after, at + 1)
    _reunite(calculations, orphans, on_own_line)
    return calculations


def _nearby_result(expression: Operation, tokens: list[_Token]) -> list[Operand]:
    """A result that words unknown to the grammar introduce counts only if it is right."""
    figures = (token.operand for token in tokens if token.operand and token.span[0] - expression.span[1] < 60)
    return [figure for figure in figures if _fits(expression, figure)][:1]


def _fits(expression: Operation, result: Operand) -> bool:
    value = evaluate(expression)
    return value is not None and result.value is not None and rounds_to(value, result.value)


def _calculations(
    found: Statements, chain: _Chain, sums: list[Operation], figures: list[Operand], lead: str
) -> list[Calculation]:
    flat = found.text.flat
    numeric = [side for side in sums if all(operand.value is not None for operand in operands(side))]
    mixed = [side for side in sums if any(operand.value is not None for operand in operands(side))]
    if not figures and not (mixed and any(flat[start] == "=" for start, _ in chain.signs)):
        return []
    names = [side for side in chain.sides if isinstance(side, Operand) and side.quantity]
    labels = [name.quantity or "" for name in names]
    labels += (
        label
        for start, end in chain.signs
        if end - start > 5
        for label in _quantities(found.grammar, flat[start:end].split(" ", 2)[-1])
    )
    labels += _quantities(found.grammar, re.split(r"(?<!\.)\. (?![a-z]?\.)", lead)[-1])
    first = min(chain.signs[0][0] if chain.signs else sums[0].span[0], sums[0].span[0])
    words = re.search(r"[a-z][a-z ()-]*(?=[ :\t]*\Z)", found.text.lined[max(0, first - 40) : first].rstrip())
    name = words[0].strip() if words and len(words[0]) < 38 else ""
    shown = numeric or mixed[-1:] or sums[-1:]
    return [Calculation(side, list(figures), labels, name) for side in shown + [s for s in mixed if s not in shown]]


def _reunite(calculations: list[Calculation], orphans: list[Operand], on_own_line: list[Operand]) -> None:
    """Where lines are out of order, give each expression the result that fits it, or else the nearest."""
    numeric = [c for c in calculations if evaluate(c.expression) is not None]
    if len(numeric) > limits.CALCULATIONS or (not orphans and all(c.results for c in numeric)):
        return
    fitting = {result for c in numeric for result in c.results if _fits(c.expression, result)}
    free = [result for result in on_own_line if result not in fitting]
    for calculation in numeric:
        if not fitting.intersection(calculation.results):
            result = next((result for result in free if _fits(calculation.expression, result)), None)
            if result:
                for other in calculations:
                    other.results = [own for own in other.results if own is not result]
                orphans += (own for own in calculation.results if own in free)
                calculation.results, calculation.moved = [result], True
                free.remove(result)
    for calculation in numeric:
        if not calculation.results and (left := [orphan for orphan in orphans if orphan in free]):
            nearest = min(left, key=lambda orphan: abs(orphan.span[0] - calculation.expression.span[0]))
            calculation.results, calculation.moved = [nearest], True
            free.remove(nearest)
