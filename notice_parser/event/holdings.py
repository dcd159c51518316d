"""The positions with which an example illustrates the event, each before with its after."""

from dataclasses import dataclass, field
from decimal import Decimal

from notice_parser.event.parties import Parties
from notice_parser.findings import Span

_SIDES = {"position_before": 0, "old_position": 0, "position_after": 1, "new_position": 1}


@dataclass
class Position:
    quantity: Decimal
    span: Span
    contract: str = ""  # the words after the quantity
    ticker: str | None = None


@dataclass
class Move:
    before: Position | None
    after: list[Position] = field(default_factory=list)


def read_moves(parties: Parties) -> list[Move]:
    """The first position after belongs to the first position before that has none yet."""
    moves: list[Move] = []
    for statement in parties.found.of("position_before", "position_after", "figure"):
        if statement.fact == "figure":
            side = _SIDES.get(statement.beside["quantity"].value) if "quantity" in statement.beside else None
            position = Position(statement.value.value, statement.span)
        else:
            side, (quantity, contract) = _SIDES[statement.fact], statement.value
            position = Position(quantity, statement.span, contract, parties.ticker_of_contract(contract))
        if side == 0 and moves and moves[-1].before is None:  # the position after was printed first
            moves[-1].before = position
        elif side == 0:
            moves.append(Move(position))
        elif side == 1:
            own = statement.beside.get("position_before")
            waiting = [m for m in moves if m.before and (m.before.span == own.span if own else not m.after)]
            moves += [] if moves else [Move(None)]
            (waiting or moves[-1:])[0].after.append(position)
    return moves
