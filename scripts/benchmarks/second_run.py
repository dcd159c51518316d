"""`parse --out` over a folder of PDFs that has not changed, against the first run."""

import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from samples import Sample, as_pdf

LETTERS = str.maketrans("0123456789", "BDFGKLMNPR")


def measure(folder: Path, quick: bool) -> Iterator[tuple[str, float, float, str]]:
    count = 100 if quick else 1000
    (folder / "in").mkdir()
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_write, folder / "in"), range(count), chunksize=20))
    first = _seconds(folder)
    yield f"A second run over {count:,} unchanged PDFs, against the first", _seconds(folder), first, "s"


def _write(folder: Path, index: int) -> None:
    sample = Sample(serial=index + 1, ticker="K" + f"{index:04}".translate(LETTERS), rows=90)
    (folder / f"{index:04}.pdf").write_bytes(as_pdf(sample.text()))


def _seconds(folder: Path) -> float:
    command = [sys.executable, "-m", "notice_parser", "parse", folder / "in", "--out", folder / "out"]
    start = time.perf_counter()
    subprocess.run([*command, "--fail-on", "warning"], check=True, capture_output=True)
    return time.perf_counter() - start
