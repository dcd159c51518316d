"""The review page. The list is HTML; each notice is JSON that the page's script opens on demand."""

import base64
import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template
from typing import Any, TextIO

from notice_parser.findings import counted
from notice_parser.read.document import Lines
from notice_parser.record import Location, Record, Status
from notice_parser.run.result import Result
from notice_parser.write import words

_ORDER: tuple[Status, ...] = ("error", "unreadable", "warning", "ok", "skipped")


def write_report(results: Iterable[Result], out: TextIO) -> None:
    entries = [(r.status, _row(i, r.record), _data(i, r.record, r.lines)) for i, r in enumerate(results)]
    entries.sort(key=lambda entry: _ORDER.index(entry[0]))
    counts = Counter(status for status, _, _ in entries)
    page, style, script = (
        files(__package__).joinpath("page", name).read_text("utf-8") for name in ("page.html", "page.css", "page.js")
    )
    flagged = sum(counts[status] for status in _ORDER[:3])
    head, tail = page.split("$notices")
    fields = {
        "style": style,
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "headline": f"{counted(len(entries), 'file')}, {flagged or 'none'} to look at",
        "counts": "".join(
            f'<button type="button" class="count {status}" data-status="{status}" aria-pressed="false"'
            f"{'' if counts[status] else ' disabled'}><b>{counts[status]}</b> {status}</button>"
            for status in _ORDER
        ),
        "rows": "\n".join(row for _, row, _ in entries),
    }
    out.write(Template(head).substitute(fields))
    out.writelines(data for _, _, data in entries)
    out.write(Template(tail).substitute(fields))


def _row(index: int, record: Record) -> str:
    notice, event, path = record.notice, record.event, record.source.path or ""
    alarms = [finding for finding in record.findings if finding.severity != "info"]
    codes = ", ".join(dict.fromkeys(finding.code for finding in alarms))
    cells = [
        ", ".join(underlying.ticker for underlying in event.underlyings) if event else "",
        words.kind(event) if event else (notice and notice.subject) or "",
        words.terms(event) if event else "",
        str(event.ex_date or "") if event else "",
        codes,
        path,
    ]
    more = [notice.subject, notice.amends] if notice else []
    more += [event.type] if event else []
    more += (finding.code for finding in record.findings)
    title = escape((notice and notice.number) or "no number")
    return (
        f'<tr class="notice" data-index="{index}" data-status="{record.status}"'
        f' data-more="{escape(" ".join(filter(None, more)))}">'
        f'<td><span class="badge {record.status}">{record.status}</span></td>'
        f'<th scope="row"><button type="button" class="open" aria-expanded="false">{title}</button></th>'
        f"{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
    )


def _data(index: int, record: Record, lines: Lines | None) -> str:
    """A target is a JSON Pointer or a finding's number, and has marks: line, start and end."""
    targets: dict[str, list[Location]] = dict(record.evidence)
    targets |= {str(number): finding.locations for number, finding in enumerate(record.findings)}
    shown = _from_evidence(targets) if lines is None else {place: text for place, text in lines.items() if text.strip()}
    rank = {place: number for number, place in enumerate(shown)}
    event, example = record.event, record.worked_example
    data: dict[str, Any] = {
        "path": record.source.path,
        "reader": record.source.reader,
        "sentence": event and words.sentence(event),
        "facts": list(words.facts(record)),
        "findings": [[f.severity, f.code, f.message] for f in record.findings],
        "example": example and example.model_dump(mode="json"),
        "contracts": [
            [c.code, str(c.expiry), c.kind, c.settlement, c.instrument_type.replace("_", " ")]
            for c in (event.contracts if event else ())
        ],
        "whole": lines is not None,
        "lines": [[page, line, text] for (page, line), text in shown.items()],
        "marks": {
            target: [[rank[at.page, at.line], at.start, at.end] for at in places if (at.page, at.line) in rank]
            for target, places in targets.items()
        },
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" id="n{index}">{text}</script>\n'


def _from_evidence(targets: dict[str, list[Location]]) -> Lines:
    """A stored record has only the marked parts of its lines. The page closes the gaps between them."""
    lines: Lines = {}
    for at in sorted((at for places in targets.values() for at in places), key=lambda at: (at.page or 0, at.line)):
        line = lines.get((at.page, at.line), "").ljust(at.start)
        lines[at.page, at.line] = line[: at.start] + at.text + line[at.start + len(at.text) :]
    return lines
