"""A PDF as a document: either library's pages, with OCR for those that have no usable text."""

from typing import Literal

from notice_parser import limits
from notice_parser.findings import Flag, Unreadable, listed, over_limit
from notice_parser.read import layout, ocr
from notice_parser.read.document import Document
from notice_parser.read.legible import is_gibberish

Reader = Literal["auto", "pymupdf", "pdfplumber"]
Library = Literal["pymupdf", "pdfplumber"]

_INSTALL_OCR = 'Install OCR with `pip install ".[ocr]"` in the checkout (the extra is notice-parser[ocr]).'


def needs_password() -> Unreadable:
    return Unreadable("password-needed", "The PDF needs a password. Save a copy without one.")


def check_length(pages: int) -> None:
    if pages > limits.PAGES:
        raise over_limit(f"The PDF, at {pages:,} pages,", limits.PAGES, "pages")


def is_pictured(images: list[layout.Box], page_area: float, shapes: int) -> bool:
    """Whether a page with little text is a scan, or has its letters drawn as outlines."""
    covered = sum(abs((right - left) * (bottom - top)) for left, top, right, bottom in images)
    return covered > 0.25 * page_area or shapes > 200


def holds_a_picture(gaps: list[tuple[float, float]], images: list[layout.Box]) -> bool:
    """A pasted table. A watermark has text over it, so it stands in no gap."""
    large = [
        (top, bottom)
        for left, top, right, bottom in images
        if bottom - top > layout.TALL and right - left > layout.WIDE
    ]
    return any(above < top and bottom < below for above, below in gaps for top, bottom in large)


def read_pdf(data: bytes, reader: Reader) -> Document:
    library: Library = "pymupdf" if reader == "auto" else reader
    pages = _pages(data, library)
    document = Document([], [], library, len(pages))
    if b"%%EOF" not in data[-2048:]:
        document.flags.append(Flag("file-cut-short", "The PDF stops before its end. Download it again."))
    _recover(data, pages, document, {})
    running = layout.running_lines([page.lines for page in pages])
    for index, page in enumerate(pages):
        document.running += (len(document.lines) + i for at, i in running if at == index)
        document.lines += page.lines
        document.places += ((index + 1, number) for number in range(1, len(page.lines) + 1))
    for number, page in enumerate(pages, 1):  # last, so that a stamp splits no sentence
        document.lines += page.slanted
        document.places += ((number, len(page.lines) + i + 1) for i in range(len(page.slanted)))
    if pictures := [number for number, page in enumerate(pages, 1) if page.has_picture and not page.pictured]:
        message = f"Page {listed(pictures, 12)}: a large picture stands in the text. What it shows was not read."
        document.flags.append(Flag("unread-picture", message))
    if hidden := [line for page in pages for line in page.invisible]:
        message = f"Text that does not show on the page was left out: {listed(hidden, 3)}"
        document.flags.append(Flag("invisible-text", message))
    if not document.lines:
        cause = next((flag for flag in reversed(document.flags) if flag.severity != "info"), None)
        cause = cause or Flag("empty-file", "The PDF's pages are blank. Download it again.")
        raise Unreadable(cause.code if cause.severity == "error" else "broken-pdf", cause.message)
    if sum(map(len, document.lines)) > limits.CHARACTERS:
        raise over_limit("The text", limits.CHARACTERS, "characters")
    return document


def _pages(data: bytes, library: Library) -> list[layout.Page]:
    if library == "pymupdf":
        from notice_parser.read.mupdf import read_pages
    else:
        from notice_parser.read.plumber import read_pages
    try:
        return read_pages(data)
    except (Unreadable, MemoryError):
        raise
    except Exception as error:  # neither library has a closed set of errors for a damaged file
        raise Unreadable("broken-pdf", f"The PDF is damaged ({error}). Download it again.") from error


def _recover(data: bytes, pages: list[layout.Page], document: Document, known: dict[int, list[str]]) -> None:
    """Replace the text of scanned and garbled pages, and say what became of each."""
    fates: dict[tuple[str, str], list[int]] = {}
    for index, page in enumerate(pages):
        garbled = is_gibberish("\n".join(page.lines))
        if not garbled and not page.pictured:
            continue
        cause = "a font without a Unicode map" if garbled else "no text layer"
        if ocr.is_installed():
            if index not in known:
                known[index] = ocr.read_page(data, index)
            page.lines, page.invisible, document.reader = known[index], [], "ocr"
            fate = "read-by-ocr", f"{cause}, so it was read by OCR. Compare the record with the notice."
            if not page.lines:
                fate = "unreadable-text", f"{cause}, and OCR found no text."
        elif not garbled and not layout.is_sparse(page.invisible):
            page.lines, page.invisible, document.reader = page.invisible, [], "ocr"
            fate = "read-by-ocr", "a scan, read from its own OCR layer. Compare the record with the notice."
        else:
            page.lines, page.slanted = [], []
            fate = "unreadable-text" if garbled else "ocr-needed", f"{cause}. {_INSTALL_OCR}"
        fates.setdefault(fate, []).append(index + 1)
    for (code, fate_text), numbers in fates.items():
        document.flags.append(Flag(code, f"Page {listed(numbers, 12)}: {fate_text}"))
