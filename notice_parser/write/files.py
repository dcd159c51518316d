"""Output files: whole or not at all, and never one over another."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from notice_parser.run.inputs import STDIN

PARTIAL = ".notice-parser-part"
_LONGEST_NAME = 255  # bytes


@contextmanager
def atomically(path: Path) -> Iterator[TextIO]:
    """A file that takes its name only once it is whole and on the disk."""
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        with open(path, "w", encoding="utf-8", newline="") as file:
            yield file
        return
    path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}{PARTIAL}")
    try:
        with open(partial, "w", encoding="utf-8", newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, path)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        with suppress(OSError):
            partial.unlink()


class Mirror:
    """Names an output for each input: its path below the inputs' common folder, with `.json` added."""

    def __init__(self, paths: Sequence[str], out: Path) -> None:
        folders = [Path(os.path.abspath(path)) for path in paths if path != STDIN]
        folders = [path if path.is_dir() else path.parent for path in folders]
        drives = {folder.drive for folder in folders}
        self._root = Path(os.path.commonpath(folders)) if len(drives) == 1 else None
        self._out = out

    def target(self, source: str) -> Path:
        if source == STDIN:
            return self._out / "-.json"
        path = Path(os.path.abspath(source))
        below = path.relative_to(self._root) if self._root else Path(path.drive.strip(":\\"), *path.parts[1:])
        name = os.fsencode(below.name or path.name)
        if len(name) + len(".json") > _LONGEST_NAME:
            name = name[:200].decode("utf-8", "ignore").encode() + b"-" + hashlib.sha256(name).hexdigest()[:16].encode()
        return self._out / below.parent / f"{os.fsdecode(name)}.json"

    def is_output(self, path: str) -> bool:
        return path.endswith(".json") and Path(path).resolve().is_relative_to(self._out.resolve())
