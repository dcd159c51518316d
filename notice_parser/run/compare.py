"""Findings across a run. Only a digest of each notice is kept, so that the run can stream."""

import datetime
import hashlib
import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

from notice_parser.findings import Flag, listed
from notice_parser.record import Event, Notice, Record, Source, Status, status_of

CONFLICT = "conflicting-notices"
SHA_DIGITS = 32  # that a digest keeps

_SIDE_TERMS = ("record_date", "payment_date", "new_name", "basket", "contract_size")  # older records lack them
_TERMS = (
    *("type", "underlyings", "last_day_to_trade", "ex_date", "rate", "ordinary_dividend", "subscription_price"),
    *("exchange_rate", "elective", "ratios", "successor_contracts", "terminated", "contracts", *_SIDE_TERMS),
)
_WIDTH = 6  # bytes of hash for each term
_ABSENT = bytes(_WIDTH)
_MOST_VERSIONS = 20  # of one number or one action, that later files are compared with
_REVISED = re.compile(r"\b(revis(ed|ion)|amend(ed|ment)|correct(ed|ion)|updated?)\b", re.IGNORECASE)
_WITHDRAWN = re.compile(r"withdraw", re.IGNORECASE)
_FOLLOWS_UP = re.compile(r"\b(cancel|withdraw|retract|postpon|defer|delay|suspen|change|timetable)", re.IGNORECASE)
_TICKER = re.compile(r"\b[A-Z][A-Z0-9]{2,5}\b")
_OF_WORDING = ("needs-reading", "method-differs", "unread-wording")
_NUMBER = re.compile(r"\b\d{3,4}[A-Z]?/20\d\d\b")


class Digest(NamedTuple):
    name: str  # of the file
    sha256: bytes
    status: Status  # by itself, whatever other files say
    verdict: str | None
    decided: str
    number: str | None = None
    dated: datetime.date | None = None
    amends: str | None = None
    withdraws: str | None = None
    revised: bool = False
    key: str | None = None
    type: str | None = None
    ex_date: datetime.date | None = None
    shares: tuple[str, ...] = ()  # tickers and issuers' names
    terms: bytes = b""  # empty for a notice without an event
    says_more: bool = False  # than its terms hold

    @property
    def label(self) -> str:
        return self.number or self.name


def name_of(source: Source) -> str:
    return f"{source.path or '-'}{f' ({source.member})' if source.member else ''}"


def without_conflict(record: Record) -> Record:
    """The record as it is by itself."""
    findings = [finding for finding in record.findings if finding.code != CONFLICT]
    if len(findings) == len(record.findings):
        return record
    return record.model_copy(
        update={"findings": findings, "status": status_of(findings) if record.event else "skipped"}
    )


def digest_of(record: Record) -> Digest | None:
    if record.status == "unreadable":
        return None
    sha256, status = (record.source.sha256 or "")[:SHA_DIGITS].encode(), without_conflict(record).status
    verdict, at = (record.decision.verdict, record.decision.at) if record.decision else (None, "")
    digest = Digest(name_of(record.source), sha256, status, verdict, at)
    if notice := record.notice:
        withdraws, revised = (notice.withdraws, notice.revised) if record.parsed_by else _from_subject(notice)
        digest = digest._replace(
            number=notice.number, dated=notice.date, amends=notice.amends, withdraws=withdraws, revised=revised
        )
    if event := record.event:
        shares = tuple(sys.intern(name) for one in event.underlyings for name in (one.ticker, one.name) if name)
        says_more = any(finding.code in _OF_WORDING for finding in record.findings)
        digest = digest._replace(key=event.key, type=event.type, ex_date=event.ex_date, shares=shares)
        digest = digest._replace(terms=_hashed(event), says_more=says_more)
    elif notice and notice.subject and not (digest.withdraws or digest.amends):
        digest = _as_a_follow_up(digest, notice.subject)
    return digest


def _as_a_follow_up(digest: Digest, subject: str) -> Digest:
    """A short notice such as "KRF: POSTPONEMENT" cites none. Any word in capitals may be the ticker that it means."""
    if digest.revised or _FOLLOWS_UP.search(subject):
        return digest._replace(revised=True, shares=tuple(_TICKER.findall(subject)))
    return digest


def may_be_a_reissue(copy: Digest, best: Digest) -> bool:
    """A faulty copy is mostly a bad conversion. One that is dated later, or says more, may be the newer word."""
    is_later = bool(copy.dated and best.dated and copy.dated > best.dated)
    return copy.status != "ok" and (is_later or (copy.says_more and not best.says_more))


def _from_subject(notice: Notice) -> tuple[str | None, bool]:
    """`withdraws` and `revised`, for a record that was stored before those fields were."""
    subject, withdraws = notice.subject or "", notice.withdraws
    if not withdraws and _WITHDRAWN.search(subject):
        withdraws = next(iter(_NUMBER.findall(subject)), notice.amends)
    return withdraws, bool(notice.revised or notice.amends or _REVISED.search(subject))


def _hashed(event: Event) -> bytes:
    values = dict(event)
    values["underlyings"] = [underlying.ticker for underlying in event.underlyings]
    values["contracts"] = [contract.code for contract in event.contracts]
    return b"".join(
        hashlib.blake2b(repr(values[name]).encode(), digest_size=_WIDTH).digest() if values[name] else _ABSENT
        for name in _TERMS
    )


def differences(one: Digest, other: Digest) -> list[str]:
    """The terms in which they differ. A damaged notice contradicts another only by what it does state."""
    if not one.terms or not other.terms:
        return ["type"] if one.terms or other.terms else []
    names = []
    for index, name in enumerate(_TERMS):
        a, b = (digest.terms[index * _WIDTH : (index + 1) * _WIDTH] for digest in (one, other))
        if a != b and not _is_silent(one, name, a) and not _is_silent(other, name, b):
            names.append(name)
    return names


def _is_silent(digest: Digest, name: str, part: bytes) -> bool:
    if digest.status == "ok":
        return part == _ABSENT and name in _SIDE_TERMS
    return part == _ABSENT or name == "contracts"


class Comparer:
    """Holds each file against the earlier ones. A rejected one is compared with nothing."""

    def __init__(self) -> None:
        self._by_content: dict[bytes, str] = {}
        self._by_name: dict[str, tuple[Digest, ...]] = {}  # by number and by key, which cannot be alike
        self._amends: dict[str, str] = {}

    def compare(self, digest: Digest) -> list[Flag]:
        if digest.verdict == "rejected":
            return []
        if digest.number and (cited := digest.withdraws or digest.amends):
            self._amends[digest.number] = sys.intern(cited)
        flags = {flag.code: flag for flag in reversed(list(self._flags(digest)))}
        if digest.sha256:
            self._by_content.setdefault(digest.sha256, digest.name)
        for name in filter(None, (digest.number, digest.key)):
            versions = self._by_name.get(name, ())
            if all((version.number, version.terms) != (digest.number, digest.terms) for version in versions):
                self._by_name[name] = (*versions[1 - _MOST_VERSIONS :], digest)
        return [flags[code] for code in sorted(flags)]

    def _flags(self, digest: Digest) -> Iterator[Flag]:
        if name := self._by_content.get(digest.sha256):
            yield Flag("duplicate-notice", f"This file is a copy of {name}.")
        for earlier in self._by_name.get(digest.number or "", ()):
            if names := differences(digest, earlier):
                message = f"{earlier.name} has the same number, {digest.number}, but differs in {listed(names)}."
                yield Flag(CONFLICT, message, field=f"/event/{names[0]}")
            else:
                yield Flag("duplicate-notice", f"This is the same notice as {earlier.name}.{_advice(digest, earlier)}")
        for earlier in self._by_name.get(digest.key or "", ()):
            related = digest.number in self._line(earlier) or earlier.number in self._line(digest)
            if not related and (names := differences(digest, earlier)):
                message = (
                    f"{earlier.name} ({earlier.number}) treats the same action, but differs in {listed(names)}."
                    " Neither notice says that it amends the other."
                )
                yield Flag(CONFLICT, message, field=f"/event/{names[0]}")

    def _line(self, digest: Digest) -> set[str]:
        """A notice's number, and the numbers of all that it amends, directly or through others."""
        numbers, number = set(), digest.number
        while number and number not in numbers:
            numbers.add(number)
            number = self._amends.get(number)
        return numbers


def _advice(digest: Digest, earlier: Digest) -> str:
    if (digest.status == "ok") == (earlier.status == "ok"):
        return ""
    if may_be_a_reissue(digest, earlier) or may_be_a_reissue(earlier, digest):
        return " One of them may be a new issue: read both."
    return " Keep this copy, which has no faults." if digest.status == "ok" else " This copy has faults: drop it."
