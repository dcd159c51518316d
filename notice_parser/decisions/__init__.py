"""What people decided about notices."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from notice_parser.decisions.corrections import as_read, holds_for, with_decision
from notice_parser.decisions.log import DecisionsError, Entry, entries_in, faults_of
from notice_parser.findings import Flag, listed
from notice_parser.record import Record
from notice_parser.run.compare import SHA_DIGITS, Digest

__all__ = ["LAPSED", "Decisions", "DecisionsError", "load_decisions"]

LAPSED = "decision-lapsed"


class Decisions:
    """The latest decision on each file's bytes. Of two in one second, the later line counts."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        in_order = sorted(entries, key=lambda entry: entry.at)
        self._by_bytes = {entry.sha256: entry for entry in in_order}
        self._by_number = {entry.notice: entry for entry in in_order if entry.notice}
        self._digested = {sha256[:SHA_DIGITS].encode() for sha256 in self._by_bytes}

    def may_concern(self, digest: Digest | None) -> bool:
        """Told without loading the record."""
        if digest is None:
            return bool(self._by_bytes)
        return digest.sha256 in self._digested or digest.number in self._by_number

    def latest_on(self, record: Record) -> Entry | None:
        return self._by_bytes.get(record.source.sha256 or "")

    def applied_to(self, record: Record) -> Record:
        """With its decision and corrections, or a finding that says why they lapsed.

        A stored record keeps the decision that it holds, unless there is a later one here.
        """
        entry = self.latest_on(record)
        if not entry:
            other = self._by_number.get(record.notice.number or "") if record.notice and not record.decision else None
            return _lapsed(record, other, f"it was made on other bytes, those of {other.file}") if other else record
        if record.decision and record.decision.at > entry.at:
            return record
        record = _without_lapse(as_read(record))
        if cause := _why_lapsed(entry, record):
            return _lapsed(record, entry, cause)
        return with_decision(record, entry.decision)


def load_decisions(path: str | os.PathLike[str] | None) -> Decisions:
    """From a file that `decide` wrote, or a folder of them."""
    return Decisions(() if path is None else entries_in(Path(path)))


def _why_lapsed(entry: Entry, record: Record) -> str | None:
    """A new fault is no reason to apply what a person rejected."""
    if entry.verdict == "rejected":
        return None
    if new := Counter(faults_of(record)) - Counter(entry.faults):
        strict = " (under --strict)" if record.parsed_by and record.parsed_by.strict else ""
        return f"the notice has a new finding, {listed(fault.code for fault in new)}{strict}"
    if fields := [change.field for change in entry.changes if not holds_for(change, record)]:
        return f"{listed(fields)} is no longer read as the value that was corrected"
    return None


def _lapsed(record: Record, entry: Entry, cause: str) -> Record:
    """The finding has a field if a correction is lost that may still be needed."""
    is_same_file = entry.sha256 == record.source.sha256
    lost = [c.field for c in entry.changes if c.before != c.after and (is_same_file or holds_for(c, record))]
    what = f"corrected {listed(field.rpartition('/')[2] for field in lost)} in" if lost else entry.verdict
    message = f"{entry.by} {what} this notice on {entry.at[:10]}, but that does not count for this file: {cause}."
    message += " Decide again." if is_same_file or lost else ""
    record = _without_lapse(record)
    record.findings.append(Flag(LAPSED, message, field=next(iter(lost), None)).finding())
    return record


def _without_lapse(record: Record) -> Record:
    return record.model_copy(update={"findings": [finding for finding in record.findings if finding.code != LAPSED]})
