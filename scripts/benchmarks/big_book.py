"""Whether the time to adjust a book grows in line with it: ten times the rows should take ten times as long."""

import random
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from samples import Sample


def seconds(folder: Path, rows: int) -> float:
    """The whole command, on a book of which half is on the underlying."""
    sample, chance = Sample(rows=90), random.Random(rows)
    codes = [code for one in (sample, Sample(ticker="VLG", rows=90)) for code, _ in one.contracts()]
    notice, book, out = folder / "notice.txt", folder / "book.csv", folder / "adjusted.csv"
    notice.write_text(sample.text(), "utf-8")
    lines = (f"A{row // 20},{chance.choice(codes)},{chance.randint(-5000, 5000)}\n" for row in range(rows))
    book.write_text(f"account,contract,quantity\n{''.join(lines)}", "utf-8")
    command = [sys.executable, "-m", "notice_parser", "adjust", notice, book, "--close", str(sample.close)]
    start = time.perf_counter()
    subprocess.run([*command, "--out", out], stderr=subprocess.DEVNULL, check=True)
    taken = time.perf_counter() - start
    assert out.read_bytes().count(b"\n") == rows + 1
    return taken


def measure(folder: Path, quick: bool) -> Iterator[tuple[str, float, float, str]]:
    rows = 50_000 if quick else 500_000
    yield f"Adjusting {rows:,} rows, against {rows // 10:,}", seconds(folder, rows), seconds(folder, rows // 10), "s"
