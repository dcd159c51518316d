"""Pages from pdfplumber's characters. It never imports PyMuPDF."""

import io
import logging
import math
from collections import defaultdict
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfminer.pdfinterp import PDFPageInterpreter
from pdfplumber.page import PDFPageAggregatorWithMarkedContent
from pdfplumber.utils.exceptions import PdfminerException

from notice_parser.read import layout, pdf
from notice_parser.read.layout import Box, Direction, Page, Piece

for _library in ("pdfminer", "pdfplumber"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

_UNPAINTED = "unpainted"


class _Device(PDFPageAggregatorWithMarkedContent):
    """Tags the characters that are laid out but not painted, which pdfplumber does not tell apart."""

    def render_string(self, textstate: Any, *args: Any, **kwargs: Any) -> None:
        self.cur_tag = _UNPAINTED if textstate.render in (3, 7) else None
        super().render_string(textstate, *args, **kwargs)


def read_pages(data: bytes) -> list[Page]:
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            pdf.check_length(len(document.pages))
            return [_read_page(page) for page in document.pages]
    except PdfminerException as error:
        if error.args and isinstance(error.args[0], PDFPasswordIncorrect):
            raise pdf.needs_password() from error
        raise


def _read_page(source: Any) -> Page:
    device = _Device(source.pdf.rsrcmgr, pageno=source.page_number)
    PDFPageInterpreter(source.pdf.rsrcmgr, device).process_page(source.page_obj)
    source._layout = device.get_result()
    images = [_box(image) for image in source.images]
    shapes = source.rects + source.curves
    backgrounds = images + [_box(shape) for shape in shapes if shape["fill"] and not _is_pale(shape)]
    seen: dict[Direction, list[Piece]] = defaultdict(list)
    unseen: dict[Direction, list[Piece]] = defaultdict(list)
    for char in source.chars:
        box, text = _box(char), char["text"]
        if text.isspace() or not layout.covers([source.bbox], box):
            continue
        a, b = char["matrix"][:2]
        length = math.hypot(a, b) or 1
        direction = round(a / length, 1), round(-b / length, 1)
        size = box[3] - box[1] if abs(a) >= abs(b) else box[2] - box[0]
        hidden = char["tag"] == _UNPAINTED or size < 1.5
        hidden = hidden or (_is_pale(char) and not layout.covers(backgrounds, box))
        text = "\ufffd" if text.startswith("(cid:") else text
        (unseen if hidden else seen)[direction].append(layout.place(box, direction, size, text))
    page = layout.arrange(seen, unseen)
    if layout.is_sparse(page.lines):
        page.pictured = pdf.is_pictured(images, source.width * source.height, len(shapes))
    page.has_picture = pdf.holds_a_picture(page.gaps, images)
    source.close()
    return page


def _box(item: dict[str, Any]) -> Box:
    return item["x0"], item["top"], item["x1"], item["bottom"]


def _is_pale(item: dict[str, Any]) -> bool:
    match item["non_stroking_color"]:
        case [int(grey) | float(grey)]:
            return item.get("ncs") != "Separation" and layout.is_pale(grey, grey, grey)
        case [red, green, blue]:
            return layout.is_pale(red, green, blue)
        case [cyan, magenta, yellow, black]:
            return layout.is_pale(*(1 - ink - black for ink in (cyan, magenta, yellow)))
    return False
