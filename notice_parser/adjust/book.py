"""A book of positions, as spreadsheets save it."""

import csv
import io
import re
from dataclasses import dataclass
from functools import cached_property

from notice_parser.read.plain import decode

REQUIRED = ("account", "contract", "quantity")
ADDED = ("new_contract", "new_quantity", "factor", "note")

_QUANTITY = re.compile(r"(\d{1,3}(?P<group>[ ,.'])\d{3}(?:(?P=group)\d{3}){0,8}|\d{1,30})(?:(?!(?P=group))[.,]0+)?")


class Refusal(ValueError):
    """The positions cannot be adjusted. The message says why."""


@dataclass
class Book:
    columns: list[str]
    rows: list[tuple[int, list[str]]]  # each with its row number in the spreadsheet
    delimiter: str

    @cached_property
    def _names(self) -> list[str]:
        return _plain(self.columns)

    def cell(self, cells: list[str], column: str) -> str:
        return cells[self._names.index(column)]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """Which marks are decimal here. A file with commas between its cells has decimal points."""
        column = "\n".join(self.cell(cells, "quantity") for _, cells in self.rows)
        marks = set(re.findall(r"([.,])(?:\d\d?|\d{4,})(?![\d.,])", column))
        marks |= set(re.findall(r"\d(?:[^\S\n]|')?\d{3}([.,])\d{3}(?![\d.,])", column))  # 1250.000
        grouped = re.search(r"\.(?!000)\d{3}(?!\d)|\.\d{3}\.", column)
        return marks if self.delimiter == ";" or grouped else marks | {"."}

    def quantity(self, cells: list[str]) -> int:
        """Raises ValueError for anything but a whole number of contracts."""
        printed = self.cell(cells, "quantity").strip()
        following = self._names.index("quantity") + 1
        if self._names[following : following + 1] == [""] and re.fullmatch(r"\d{3}", cells[following]):
            raise ValueError(f'the quantity "{printed}" seems to run on into the next cell, "{cells[following]}"')
        text = re.sub(r"\s", " ", printed).translate(str.maketrans("−–’", "--'")).lstrip("'")
        signs = re.fullmatch(r"\((?P<a>.*)\)|-(?P<b>.*)|(?P<c>.*)-|\+?(?P<plain>.*)", text, re.S)
        digits = signs[str(signs.lastgroup)].strip() if signs else ""
        # 1.000 is one or a thousand. Only the file's habits can tell.
        if re.fullmatch(r"\d{1,3}[.,]\d{3}", digits) and (digits[-4] in self._decimal_marks or digits[0] == "0"):
            if not re.fullmatch(r"0.000", digits):
                raise ValueError(f'the quantity "{printed}" may have decimals or grouped thousands')
            return 0
        if not signs or not (match := _QUANTITY.fullmatch(digits)):
            raise ValueError(f'the quantity "{printed}" is no whole number of contracts')
        return int(re.sub(r"\D", "", match[1])) * (1 if signs.lastgroup == "plain" else -1)


def _plain(cells: list[str]) -> list[str]:
    return ["_".join(cell.lower().split()) for cell in cells]


def read_book(data: bytes, name: str) -> Book:
    """The header is the first row that has the three columns, with any of the usual delimiters."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Refusal(f"{name} is a workbook. Save it as CSV.")
    text = decode(data)
    closest: set[str] = set()
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=True)
        header: list[str] | None = None
        rows = []
        try:
            for number, cells in enumerate(reader, 1):
                if header is None:
                    closest = max(closest, set(REQUIRED) & set(_plain(cells)), key=len)
                    header = cells if set(REQUIRED) <= set(_plain(cells)) else None
                elif any(map(str.strip, cells)):
                    rows.append((number, cells + [""] * (len(header) - len(cells))))
        except csv.Error as error:
            if header:
                raise Refusal(f"{name}, line {reader.line_num}: this is not valid CSV ({error}).") from None
        if header:
            names = _plain(header)
            for column in (*REQUIRED, *ADDED[:2]):
                if names.count(column) > (column in REQUIRED):
                    problem = "twice" if column in REQUIRED else "already, so it may have been adjusted before"
                    raise Refusal(f"{name} has the column {column} {problem}.")
            return Book(header, rows, delimiter)
    missing = ", ".join(column for column in REQUIRED if column not in closest)
    raise Refusal(f"{name} needs a header row with account, contract and quantity. It lacks: {missing}.")
