"""Excel workbooks, in and out."""

import datetime
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from decimal import Decimal
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from notice_parser.adjust.cells import Sheet, Typed, typed
from notice_parser.adjust.refusal import Refusal

_MOST_ROWS = 1_048_576


class _Formula(str):
    """A formula's own text, which stands in for a result that the workbook did not store."""


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """A formula gives the result that was saved with it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of each feature that it passes over
            sheets = [
                Sheet(one.title, list(map(_texts, one.iter_rows())), one.sheet_state != "visible")
                for one in _worksheets(data, results=False)
            ]
            if any(isinstance(cell, _Formula) for sheet in sheets for row in sheet.rows for cell in row):
                for sheet, saved in zip(sheets, _worksheets(data, results=True), strict=True):
                    sheet.rows[:] = map(_with_results, sheet.rows, saved.iter_rows())
    except Exception as error:  # a damaged file fails in zipfile, zlib, the XML parser or openpyxl, each in its own way
        raise Refusal(f"{name} cannot be read as an Excel workbook ({error}). Save it as .xlsx or CSV.") from None
    return sheets


def _worksheets(data: bytes, results: bool) -> Iterator[Any]:
    with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)) as workbook:
        sheet: Any
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
            yield sheet


def _texts(cells: Iterable[Any]) -> list[str]:
    row = list(map(_text, cells))
    while row and not row[-1]:
        row.pop()
    return row


def _with_results(row: list[str], cells: Iterable[Any]) -> list[str]:
    return [
        _text(cell) if cell.value is not None or cell.data_type == "str" else text  # "str": the result is ""
        for text, cell in zip(row, cells, strict=False)
    ]


def _text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "f":
        return _Formula(value if isinstance(value, str) else "=")
    if value is None or isinstance(value, str):
        return value or ""
    text = str(value)
    if isinstance(value, float):
        text = f"{Decimal(f'{value:.15g}'):f}"  # Excel's own precision
    elif isinstance(value, datetime.datetime):
        text = text.removesuffix(" 00:00:00")
    if re.fullmatch("0+", cell.number_format) and text.isdigit():  # an account number, shown with its zeros
        text = text.zfill(len(cell.number_format))
    return typed(text, value, cell.number_format)


def write_workbook(columns: list[str], rows: list[list[str]], file: BinaryIO) -> None:
    if len(rows) >= _MOST_ROWS:
        raise Refusal(f"A sheet holds {_MOST_ROWS:,} rows, and the book has more. Write it as CSV.")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet("Positions")
    sheet.freeze_panes = "A2"
    for index, cells in enumerate(zip(columns, *rows[:1000], strict=True), 1):
        sheet.column_dimensions[get_column_letter(index)].width = min(60, max(8, *map(len, cells)) + 3)
    headings = [_cell(sheet, column) for column in columns]
    for heading in headings:
        heading.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(headings)
    for row in rows:
        sheet.append([_cell(sheet, text) if text else None for text in row])
    workbook.save(file)


def _cell(sheet: Any, text: str) -> Any:
    cell: Any = WriteOnlyCell(sheet)
    if isinstance(text, Typed):
        cell.value = text.value
        if text.number_format != "General":
            cell.number_format = text.number_format
    else:
        cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", text)
        cell.data_type = "s"  # or "=A1" would be a formula, and "#N/A" an error
    return cell
