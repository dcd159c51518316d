"""The file of decisions: JSON Lines that are only ever appended to."""

import codecs
import datetime
import json
import os
import sys
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Final, Self

from pydantic import AfterValidator, ConfigDict, Field, StringConstraints, ValidationError, model_validator

from notice_parser.decisions.corrections import check_change
from notice_parser.record import Decision, Model, Record
from notice_parser.run.compare import CONFLICT, name_of

FORMAT: Final = 1
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


class DecisionsError(ValueError):
    """A file of decisions is damaged. The message names the file and the line."""


class CutShort(DecisionsError):
    """The last line was never finished."""


class Fault(Model):
    """What tells one warning or error from another, however a release words its message."""

    model_config = ConfigDict(frozen=True)

    code: str
    field: str | None
    text: str


def in_utc(time: str) -> str:
    """One spelling for all times, so that they sort as text."""
    moment = datetime.datetime.fromisoformat(time)
    if moment.tzinfo is None:
        raise ValueError("the time has no zone")
    return f"{moment.astimezone(datetime.UTC):%Y-%m-%dT%H:%M:%SZ}"


class Subject(Model):
    """What a decision is about. `file` is for people: the bytes may move or be renamed."""

    format: int = FORMAT
    sha256: str = Field(pattern="^[0-9a-f]{64}$")
    notice: str | None = None
    file: str | None = None
    faults: list[Fault]


class Entry(Decision, Subject):
    """One line of the file. A misspelt key must not lose a correction unnoticed."""

    model_config = ConfigDict(extra="forbid")

    by: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    at: Annotated[str, AfterValidator(in_utc)]

    @model_validator(mode="after")
    def _has_sound_changes(self) -> Self:
        for change in self.changes:
            check_change(change)
        return self

    @property
    def decision(self) -> Decision:
        return Decision(**{name: getattr(self, name) for name in Decision.model_fields})


def faults_of(record: Record) -> list[Fault]:
    """A conflict is no fault of this file, and no decision on this file alone clears it."""
    return [
        Fault(code=f.code, field=f.field, text=f.found or " ".join(w for at in f.locations for w in at.text.split()))
        for f in record.findings
        if f.severity != "info" and f.code != CONFLICT
    ]


def subject_of(record: Record) -> Subject | None:
    """None if the file's bytes could not be had."""
    try:
        return Subject(
            sha256=record.source.sha256 or "",
            notice=record.notice.number if record.notice else None,
            file=name_of(record.source),
            faults=faults_of(record),
        )
    except ValidationError:
        return None


def entries_in(path: Path) -> Iterator[Entry]:
    """Of a file, or of each file of decisions in a folder."""
    try:
        for file in _files_in(path) if path.is_dir() else [path]:
            yield from _entries(file, file.read_bytes())
    except OSError as error:
        raise DecisionsError(f"The decisions in {error.filename or path} cannot be read: {error.strerror}.") from None


def _files_in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if path.is_dir():
            yield from _files_in(path)
        elif path.suffix.lower() == ".jsonl" or _is_renamed(path):
            yield path


def _is_renamed(path: Path) -> bool:
    with path.open("rb") as file:
        return b'{"format":' in file.read(16)


@lru_cache(maxsize=64)  # `parse_file` loads the decisions for each notice
def _entries(path: Path, data: bytes) -> tuple[Entry, ...]:
    if data.startswith(_UTF16):
        data = data.decode("utf-16", "replace").encode()
    lines, entries = data.splitlines(keepends=True), []
    for number, line in enumerate(lines, 1):
        try:
            if text := line.decode("utf-8-sig").strip():
                entries.append(_entry(text))
        except (ValueError, OverflowError, RecursionError) as error:
            if isinstance(error, json.JSONDecodeError) and line.startswith(b"{") and not line.endswith(b"\n"):
                raise CutShort(f"{path}, line {number}: this decision is cut short. Delete that line.") from None
            raise DecisionsError(f"{path}, line {number}: {_cause(error)}. Mend or delete that line.") from None
    return tuple(entries)


def _entry(line: str) -> Entry:
    fields = json.loads(line)
    if not isinstance(fields, dict) or "format" not in fields:
        raise ValueError("this is no decision")
    if fields["format"] != FORMAT:
        raise ValueError(f"its format is {fields['format']!r}, and this release reads {FORMAT}")
    return Entry.model_validate(fields)


def _cause(error: Exception) -> str:
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return f"{'/'.join(map(str, first['loc'])) or 'changes'}: {first['msg'].removeprefix('Value error, ')}"
    if isinstance(error, UnicodeDecodeError):
        return "it is not UTF-8"
    return "it is not whole JSON" if isinstance(error, json.JSONDecodeError) else str(error)


def append(entry: Entry, path: Path) -> None:
    """One write at the end of the file, on a line of its own even after a line that was cut short."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        before = file.read()
        if before.startswith(_UTF16):
            raise DecisionsError(f"{path} is UTF-16. Save it as UTF-8, so that a line can be added.")
        gap = "\n" if before and not before.endswith(b"\n") else ""
        file.write(f"{gap}{entry.model_dump_json()}\n".encode())
        file.flush()
        os.fsync(file.fileno())
