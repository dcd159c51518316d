"""Findings across a run. Only a digest of each notice is kept, so that the run can stream."""

import hashlib
import sys
from collections.abc import Iterator
from typing import NamedTuple

from notice_parser.findings import Flag, listed
from notice_parser.record import Record

_TERMS = (
    *("type", "underlyings", "last_day_to_trade", "ex_date", "rate", "ordinary_dividend", "subscription_price"),
    *("exchange_rate", "elective", "ratios", "successor_contracts", "terminated", "contracts"),
)
_WIDTH = 6  # bytes of hash for each term
_ABSENT = bytes(_WIDTH)
_MOST_VERSIONS = 20  # of one number or one action, that later files are compared with


class Digest(NamedTuple):
    path: str
    sha256: bytes
    number: str | None
    amends: str | None
    key: str | None
    terms: bytes  # empty for a notice without an event
    whole: bool  # a damaged notice contradicts another only by what it does state


def digest_of(record: Record) -> Digest | None:
    if record.status == "unreadable":
        return None
    notice, event = record.notice, record.event
    terms = b""
    for name in _TERMS if event else ():
        value = getattr(event, name)
        if name in ("underlyings", "contracts"):
            value = [item.ticker if name == "underlyings" else item.code for item in value]
        terms += hashlib.blake2b(repr(value).encode(), digest_size=_WIDTH).digest() if value else _ABSENT
    sha256 = (record.source.sha256 or "")[:32].encode()
    number, amends = (notice.number, notice.amends) if notice else (None, None)
    return Digest(
        record.source.path or "-", sha256, number, amends, event.key if event else None, terms, record.status == "ok"
    )


def _differences(one: Digest, other: Digest) -> list[str]:
    if not one.terms or not other.terms:
        return ["type"] if one.terms or other.terms else []
    names = []
    for index, name in enumerate(_TERMS):
        a, b = (digest.terms[index * _WIDTH : (index + 1) * _WIDTH] for digest in (one, other))
        damaged = any(not d.whole and (part == _ABSENT or name == "contracts") for d, part in ((one, a), (other, b)))
        if a != b and not damaged:
            names.append(name)
    return names


class Comparer:
    """Holds each file against the earlier ones."""

    def __init__(self) -> None:
        self._by_content: dict[bytes, str] = {}
        self._by_name: dict[str, tuple[Digest, ...]] = {}  # by number and by key, which cannot be alike
        self._amends: dict[str, str] = {}

    def compare(self, digest: Digest) -> list[Flag]:
        if digest.number and digest.amends:
            self._amends[digest.number] = sys.intern(digest.amends)
        flags = {flag.code: flag for flag in reversed(list(self._flags(digest)))}
        if digest.sha256:
            self._by_content.setdefault(digest.sha256, digest.path)
        for name in filter(None, (digest.number, digest.key)):
            versions = self._by_name.get(name, ())
            if all((version.number, version.terms) != (digest.number, digest.terms) for version in versions):
                self._by_name[name] = (*versions[1 - _MOST_VERSIONS :], digest)
        return [flags[code] for code in sorted(flags)]

    def _flags(self, digest: Digest) -> Iterator[Flag]:
        if path := self._by_content.get(digest.sha256):
            yield Flag("duplicate-notice", f"This file is a copy of {path}.")
        for earlier in self._by_name.get(digest.number or "", ()):
            if names := _differences(digest, earlier):
                message = f"{earlier.path} has the same number, {digest.number}, but differs in {listed(names)}."
                yield Flag("conflicting-notices", message, field=f"/event/{names[0]}")
            else:
                keep = f" Keep {'this' if digest.whole else 'that'} copy: the other has faults."
                message = f"This is the same notice as {earlier.path}.{keep if digest.whole != earlier.whole else ''}"
                yield Flag("duplicate-notice", message)
        for earlier in self._by_name.get(digest.key or "", ()):
            related = digest.number in self._line(earlier) or earlier.number in self._line(digest)
            if not related and (names := _differences(digest, earlier)):
                message = (
                    f"{earlier.path} ({earlier.number}) treats the same action, but differs in {listed(names)}."
                    " Neither notice says that it amends the other."
                )
                yield Flag("conflicting-notices", message, field=f"/event/{names[0]}")

    def _line(self, digest: Digest) -> set[str]:
        """A notice's number, and the numbers of all that it amends, directly or through others."""
        numbers, number = set(), digest.number
        while number and number not in numbers:
            numbers.add(number)
            number = self._amends.get(number)
        return numbers
