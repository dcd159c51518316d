"""Coverage-guided fuzzing of the text path and of the expression reader.

pip install atheris && python scripts/fuzz.py text|expression [CORPUS] [-max_total_time=300]
"""

import sys

import atheris
from samples import Sample

with atheris.instrument_imports(include=["notice_parser"]):
    from notice_parser.pipeline import parse_text

WORDS = (
    *[
        "0",
        "1",
        "2.50125",
        "61.40",
        "58.90",
        "100",
        "1,040",
        "0.00",
        "l.O5",
        "five",
        "R2.50",
        "250c",
        "17%",
        "+",
        "-",
        "*",
        "/",
        "x",
        "(",
        ")",
        "=",
        ":",
        ";",
        ",",
        ".",
        "\n",
        "\t",
    ],
    *("USD 1", " ", "Spot price", "Adjusted price", "Position factor", "Options factor", "New strike", "Old strike"),
    *("ordinary dividend", "Dividend", "contracts", "rounded to", "Position on LDT:", "Position on Ex Date:", "KRF"),
    *("VLG", "(VLG)", "for every", "shares", "into", "becomes", "ratio", "EUR/ZAR", "cents", "Sep17 KRFQ", "and"),
)
KINDS = ("Special Dividend", "Share Split", "Conversion", "Rights Offer", "Unbundling", "Capitalisation Issue")


def expression(data: bytes) -> str:
    """The first byte picks the kind, and each other a word of the example."""
    sample = Sample(kind=KINDS[sum(data[:1]) % len(KINDS)], rows=1)
    terms = None if sample.kind == KINDS[0] else "Holders receive 5 shares for every 2 held, at 250 cents each."
    return sample.text(terms, "Example: " + " ".join(WORDS[byte % len(WORDS)] for byte in data[1:]))


def never_crashes(data: bytes) -> None:
    text = expression(data) if TARGET == "expression" else data.decode("utf-8", "replace")
    record = parse_text(text)
    assert all(finding.code != "crashed" for finding in record.findings), record.findings[0].message
    assert type(record).model_validate_json(record.model_dump_json()) == record


if __name__ == "__main__":
    TARGET = sys.argv.pop(1)
    atheris.Setup(sys.argv, never_crashes)
    atheris.Fuzz()
