"""Pages from PyMuPDF's positioned text. Only its core API is used, so that 1.28 and 2.x both work."""

import threading
from collections import defaultdict
from typing import Any

import pymupdf

from notice_parser.read import layout, pdf
from notice_parser.read.layout import Box, Direction, Page, Piece

pymupdf.TOOLS.mupdf_display_errors(False)  # it would print them on stdout
pymupdf.TOOLS.mupdf_display_warnings(False)

_ONE_THREAD = threading.Lock()  # PyMuPDF is not thread-safe
_FLAGS = pymupdf.TEXT_MEDIABOX_CLIP


def read_pages(data: bytes) -> list[Page]:
    with _ONE_THREAD:
        try:
            with pymupdf.open(stream=data, filetype="pdf") as document:
                if document.needs_pass:
                    raise pdf.needs_password()
                pdf.check_length(document.page_count)
                return [_read_page(page) for page in document]
        finally:
            pymupdf.TOOLS.reset_mupdf_warnings()  # or it keeps every file's for ever


def _read_page(source: Any) -> Page:
    text = source.get_textpage(flags=_FLAGS)
    page = _arrange(source, text.extractDICT()["blocks"])
    if page.overlapping:
        page = _arrange(source, text.extractRAWDICT()["blocks"])
    if layout.is_sparse(page.lines):
        page.pictured = pdf.is_pictured(_images(source), abs(source.rect), len(source.get_cdrawings()))
    if page.gaps and source.get_images():  # placing the images reads the page again
        page.has_picture = pdf.holds_a_picture(page.gaps, _images(source))
    return page


def _images(source: Any) -> list[Box]:
    return [image["bbox"] for image in source.get_image_info()]


def _arrange(source: Any, blocks: list[dict[str, Any]]) -> Page:
    seen: dict[Direction, list[Piece]] = defaultdict(list)
    unseen: dict[Direction, list[Piece]] = defaultdict(list)
    backgrounds: list[Box] | None = None
    for block in blocks:
        for line in block.get("lines", ()):
            direction = line["dir"]
            if direction != layout.ACROSS:
                direction = round(direction[0], 1), round(direction[1], 1)
            for span in line["spans"]:
                size, colour = span["size"], span["color"]
                hidden = not span["alpha"] or size < 1.5
                if colour and not hidden and layout.is_pale(*(c / 255 for c in (colour & 0xFFFFFF).to_bytes(3))):
                    backgrounds = _backgrounds(source) if backgrounds is None else backgrounds
                    hidden = not layout.covers(backgrounds, span["bbox"])
                pieces = (unseen if hidden else seen)[direction]
                if "text" in span:
                    pieces.append(layout.place(span["bbox"], direction, size, span["text"]))
                else:
                    chars = (char for char in span["chars"] if char["c"] != " ")
                    pieces += (layout.place(char["bbox"], direction, size, char["c"]) for char in chars)
    return layout.arrange(seen, unseen)


def _backgrounds(source: Any) -> list[Box]:
    """Where white text would show."""
    fills = (shape for shape in source.get_drawings() if shape.get("fill"))
    dark = [tuple(shape["rect"]) for shape in fills if not layout.is_pale(*shape["fill"])]
    return dark + _images(source)
