"""The files that notice-parser itself writes. They quote notices, and are none."""

import re

from notice_parser.read.plain import decode

_SIGNS = {
    "a table from export or actions": r"\A\W?path\W+status\W+number\W+event_id\b",
    "a book from adjust": r"\A[^\n]*\bnew_contract\w*\W+new_quantity",
    "the review page from report": r"<title>Notice review\b",
    "a file of decisions": r'\A\s*\{"format": ?\d[^\n]*"verdict"',
    "a grammar": r"\A(?:\s*+#[^\n]*+)*+\s*+format *= *\d+\s",
}


def own_output(data: bytes) -> str | None:
    """Which of them this is, if any."""
    start = decode(data[:4000])
    return next((what for what, sign in _SIGNS.items() if re.search(sign, start)), None)
