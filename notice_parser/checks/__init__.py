"""Checks: each is a function from what was read to findings. docs/findings.md describes their codes."""

from collections.abc import Callable, Iterable

from notice_parser.checks import (
    calendar,
    cash,
    coverage,
    damage,
    derived,
    essentials,
    names,
    operands,
    positions,
    scaling,
    table,
    wording,
)
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag

_MODULES = (damage, essentials, names, wording, calendar, table, cash, positions, scaling, operands, derived, coverage)

CHECKS: list[Callable[[Reading], Iterable[Flag]]] = [
    check for module in _MODULES for name, check in vars(module).items() if name.startswith("check_")
]
