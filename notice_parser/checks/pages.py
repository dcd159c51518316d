"""Whether the whole document is there, and legible."""

from collections.abc import Iterator

from notice_parser.findings import Flag, listed
from notice_parser.read.document import Document
from notice_parser.read.legible import damaged_characters
from notice_parser.read.text import Text


def check_page_numbers(numbers: list[tuple[int, int]], document: Document) -> Iterator[Flag]:
    """`numbers` are the footers' "page N of M"."""
    seen = [number for number, _ in numbers]
    total = max((count or number for number, count in numbers), default=0)
    # A PDF that has all its pages may have one without a footer. So may a transcript's first and last.
    wanted = range(1, total + 1) if document.pages else range(2, total)
    missing = [number for number in wanted if number not in seen]
    if missing and (document.pages < total if document.pages else len(seen) > 1):
        yield Flag("missing-page", f"The footers count {total} pages, but page {listed(missing)} is not there.")
    elif seen != sorted(set(seen)) and len({total for _, total in numbers}) == 1:
        yield Flag("pages-out-of-order", f"The footers number the pages {', '.join(map(str, seen[:20]))}.")


def check_characters(text: Text) -> Iterator[Flag]:
    if spans := damaged_characters(text.printed):
        yield Flag("damaged-characters", "Some characters did not survive the file's encoding or its fonts.", spans)
