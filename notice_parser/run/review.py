"""What a run adds to each record: the findings that compare files, and a person's decision."""

from notice_parser.decisions import load_decisions
from notice_parser.record import in_order_of_severity, status_of
from notice_parser.run.compare import Comparer
from notice_parser.run.result import Result


class Review:
    def __init__(self, decisions: str | None) -> None:
        self._comparer, self._decisions = Comparer(), load_decisions(decisions)

    def __call__(self, result: Result) -> Result:
        return _compared(result, self._comparer)


def _compared(result: Result, comparer: Comparer) -> Result:
    flags = comparer.compare(result.digest) if result.digest else []
    if not flags:
        return result
    record = result.record
    known = {finding.code for finding in record.findings}  # a stored record may have them already
    for flag in flags:
        if flag.code not in known:
            places = record.evidence.get(flag.field or "", [])[:3] + record.evidence.get("/notice/number", [])
            record.findings.append(flag.finding(places))
    record.findings = in_order_of_severity(record.findings)
    if record.event or status_of(record.findings) != "ok":
        record.status = status_of(record.findings)
    return Result.of(result.path, record, result.lines)
