"""Measures notice-parser beside the PDF libraries and invoice2data. docs/performance.md has the method.

pip install ".[bench]" && python scripts/benchmark.py [--quick]
"""

import argparse
import compileall
import logging
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import pdfplumber
import pymupdf
from invoice2data import extract_data
from invoice2data.extract.loader import read_templates
from invoice2data.input import _cached_to_text
from samples import Sample, as_pdf

import notice_parser

# The same fields, with no checks. It reads with its default backend.
TEMPLATE = r"""
issuer: JSE
keywords: [MARKET NOTICE]
required_fields: [invoice_number, date, amount]
fields:
  invoice_number: 'Number:\s+(\d+/\d{4})'
  date: 'Date:\s+(\d+ \w+ \d{4})'
  amount: '([\d.]+)\s+cents'
  ticker: '\((\w{3,6})\) has declared'
  date_ex: '(\d+\s+\w+\s+\d{4})\s+\(Ex-date\)'
  date_ldt: '(\d+\s+\w+\s+\d{4})\s+\(LDT\)'
  contracts: {parser: regex, regex: '(\d\d[A-Z]{3}\d\d \w+ (?:CSH|PHY)(?: [A-Z\d.]{2,}\b)*)'}
options: {date_formats: ['%d %B %Y'], languages: [en]}
"""
# A process inherits its parent's peak memory, so a small one starts each run.
MEASURED = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def ours(path: Path) -> None:
    record = notice_parser.parse_file(path)
    record.model_dump_json()
    assert record.status == "ok", record.findings


def floor(path: Path) -> None:
    with pymupdf.open(path) as document:
        for page in document:
            page.get_text("words")


def plumber(path: Path) -> None:
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_text()


def invoice(templates: list[Any], path: Path) -> None:
    _cached_to_text.cache_clear()  # or every round but the first would skip the PDF
    assert len(extract_data(str(path), templates=templates)["contracts"]) >= 80


def per_file(cases: dict[str, tuple[Callable[[Path], None], Sequence[Path]]], rounds: int = 7) -> dict[str, float]:
    """Milliseconds, in the best round. The cases take turns, so that noise meets them all alike."""
    best = dict.fromkeys(cases, float("inf"))
    for _ in range(rounds):
        for name, (work, paths) in cases.items():
            start = time.perf_counter()
            for path in paths:
                work(path)
            best[name] = min(best[name], (time.perf_counter() - start) * 1000 / len(paths))
    return best


def process(*arguments: object) -> tuple[float, float]:
    """Seconds from start to exit, and the peak memory of its largest process in MB."""
    command = [sys.executable, "-c", MEASURED, sys.executable, *map(str, arguments)]
    seconds, memory = map(float, subprocess.check_output(command).split())
    return seconds, memory / (2**20 if sys.platform == "darwin" else 2**10)


def write(folder: Path, suffix: str, rows: int | None, seed: int) -> Path:
    text, path = Sample.random(seed, rows).text(), folder / f"{seed:05}{suffix}"
    path.write_bytes(as_pdf(text) if suffix == ".pdf" else text.encode())
    return path


def generate(folder: Path, suffix: str, count: int, rows: int | None = None) -> list[Path]:
    folder.mkdir()
    with ProcessPoolExecutor() as pool:
        return list(pool.map(partial(write, folder, suffix, rows), range(count), chunksize=20))


def report(what: str, one: float, other: float, unit: str, target: str = "") -> None:
    print(f"| {what} | {one:.2f} {unit} | {other:.2f} {unit} | {one / other:.2f} | {target} |", flush=True)


def main(root: Path, count: int) -> None:
    compileall.compile_dir(Path(notice_parser.__file__).parent, quiet=1)  # as an installed wheel is
    logging.disable(logging.WARNING)
    (root / "notice.yml").write_text(TEMPLATE)
    templates = read_templates(str(root))
    pdfs, texts = generate(root / "pdf", ".pdf", count), generate(root / "text", ".txt", count)
    long = generate(root / "long", ".txt", 10, 900)
    generate(root / "many", ".txt", 10 * count)
    versions = f"Python {platform.python_version()}, PyMuPDF {pymupdf.__version__}"
    print(f"{os.cpu_count()} cores, {platform.machine()}, {versions}\n")
    print("| Measure | This | Against | Ratio | Target |\n|---|---|---|---|---|")
    ms = per_file(
        {
            "floor": (floor, pdfs[:40]),
            "pdf": (ours, pdfs[:40]),
            "text": (ours, texts[:40]),
            "long": (ours, long),
            "invoice2data": (partial(invoice, templates), pdfs[:40]),
            "pdfplumber": (plumber, pdfs[:4]),
        }
    )
    report("A PDF to JSON, against the floor", ms["pdf"], ms["floor"], "ms", "at most 1.6")
    report("A text to JSON, against its PDF's floor", ms["text"], ms["floor"], "ms", "below 1")
    report("invoice2data, against the floor", ms["invoice2data"], ms["floor"], "ms")
    report("Bare pdfplumber, against the floor", ms["pdfplumber"], ms["floor"], "ms")
    report("900 rows, against about 90", ms["long"], ms["text"], "ms", "about 10 at most")
    parse = ("-m", "notice_parser", "parse")
    starts = [(process(*parse, texts[0])[0], process("-c", "import pymupdf")[0]) for _ in range(9)]
    report(
        "One text from start to exit, against `import pymupdf`", *map(min, zip(*starts, strict=True)), "s", "at most 3"
    )
    one, two = (min(process(*parse, root / "pdf", "--jobs", jobs)[0] for _ in range(2)) for jobs in (1, 2))
    report(f"{count:,} PDFs: one worker, against two", one, two, "s", "at least 1.7")
    many, few = process(*parse, root / "many"), process(*parse, root / "text")
    report(f"{10 * count:,} texts, against {count:,}", many[0], few[0], "s", "about 10")
    report("Their peak memory", many[1], few[1], "MB", "about 1")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="a tenth of the files")
    quick = parser.parse_args().quick
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), 200 if quick else 2000)
