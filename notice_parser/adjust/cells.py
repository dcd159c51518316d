"""Cells are text. One that stands for a number or a date also carries that, for a workbook to hold."""

import re
from decimal import Decimal
from typing import NamedTuple

Row = tuple[int, list[str]]  # with its row number in the spreadsheet


class Sheet(NamedTuple):
    title: str
    rows: list[list[str]]
    hidden: bool


class Typed(str):
    __slots__ = ("number_format", "value")
    value: object
    number_format: str


def typed(text: str, value: object, number_format: str = "General") -> Typed:
    cell = Typed(text)
    cell.value, cell.number_format = value, number_format
    return cell


def figure(value: int | Decimal) -> Typed:
    return typed(f"{Decimal(value):f}", value)


def plain(heading: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())
