"""Which notices belong to one action, and which of them takes the place of which."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from notice_parser.run.compare import Digest

_NUMBER = re.compile(r"(\d+)([A-Z]?)/(\d+)")
_LATE = datetime.timedelta(30)  # how long after its ex-date an action may still be what a revision means

Age = tuple[tuple[int, int, str], bool, datetime.date]


@dataclass
class Family:
    """Notices, oldest first. `cited` gives those that each replaces or withdraws."""

    notices: list[Digest]
    cited: dict[Digest, list[Digest]]


def rank(number: str | None) -> tuple[int, int, str]:
    """The year, the serial and the letter. A lost number comes last."""
    parts = _NUMBER.fullmatch(number or "")
    return (int(parts[3]), int(parts[1]), parts[2]) if parts else (datetime.MAXYEAR, 0, "")


def age(notice: Digest) -> Age:
    """A notice that is issued again under its own number comes after the first issue."""
    return rank(notice.number), notice.revised or bool(notice.withdraws), notice.dated or datetime.date.min


def families(digests: Iterable[Digest]) -> Iterator[Family]:
    """Those in which some notice has an event."""
    notices = sorted(set(digests), key=lambda notice: (age(notice), notice.sha256, notice.name, notice.decided))
    by_name = _by_name(notices)
    cited = {notice: _cited(notice, by_name) for notice in notices}
    names = {notice: _names(notice) for notice in notices}
    for revision, originals, certain in list(_uncited(by_name, cited)):
        names[revision].update(originals)
        if certain:
            cited[revision] = originals
    for group in _sharing_a_name(names):
        if any(notice.terms for notice in group):
            yield Family(group, {notice: cited[notice] for notice in group})


def _by_name(notices: list[Digest]) -> dict[str, list[Digest]]:
    """By number, and by ticker and issuer."""
    found = defaultdict(list)
    for notice in notices:
        for name in filter(None, (notice.number, *notice.shares)):
            found[name].append(notice)
    return found


def _cited(notice: Digest, by_name: dict[str, list[Digest]]) -> list[Digest]:
    return [other for other in by_name.get(notice.withdraws or notice.amends or "", ()) if other != notice]


def _names(notice: Digest) -> set[object]:
    return set(filter(None, (notice.number, notice.key, notice.withdraws, notice.amends, notice.sha256)))


def _sharing_a_name(names: dict[Digest, set[object]]) -> Iterable[list[Digest]]:
    parents: dict[object, object] = {}

    def root(name: object) -> object:
        while (parent := parents.get(name, name)) != name:
            parents[name] = name = parents.get(parent, parent)
        return name

    for notice, own in names.items():
        for name in own:
            parents[root(notice)] = root(name)
    groups = defaultdict(list)
    for notice in names:
        groups[root(notice)].append(notice)
    return groups.values()


def _uncited(
    by_name: dict[str, list[Digest]], cited: dict[Digest, list[Digest]]
) -> Iterator[tuple[Digest, list[Digest], bool]]:
    """Each revision that cites nothing here, the notices that it may mean, and whether that is certain."""
    gone = {other: age(notice) for notice in cited if notice.verdict != "rejected" for other in cited[notice]}
    for notice in (notice for notice in cited if not cited[notice] and _may_be_a_revision(notice)):
        originals = _likeliest(notice, _candidates(notice, by_name, gone))
        if not _is_certain(notice, originals):
            yield notice, [other for other in originals if not _are_two_actions(notice, other)], False
            continue
        if notice.verdict != "rejected":
            gone |= dict.fromkeys(originals, age(notice))
        yield notice, originals, True


def _may_be_a_revision(notice: Digest) -> bool:
    _, _, letter = rank(notice.number)
    return not notice.withdraws and bool(notice.revised or notice.amends or letter)


def _are_two_actions(one: Digest, other: Digest) -> bool:
    """A person who accepts both says so."""
    return one.verdict == other.verdict == "accepted"


def _candidates(notice: Digest, by_name: dict[str, list[Digest]], gone: dict[Digest, Age]) -> list[Digest]:
    """The notices on its share that stood when it was issued. `gone` says when each was replaced or withdrawn."""
    now = age(notice)
    return [
        other
        for other in dict.fromkeys(other for share in notice.shares for other in by_name[share])
        if age(other) < now <= gone.get(other, now)
        and other.terms
        and not other.withdraws
        and other.verdict != "rejected"
        and _may_revise(notice, other)
    ]


def _may_revise(notice: Digest, other: Digest) -> bool:
    if notice.amends and rank(other.number) > rank(notice.amends):
        return False
    if _same_serial(notice, other):
        return True
    is_over = notice.dated and other.ex_date and notice.dated - other.ex_date > _LATE
    is_alike = notice.type in (other.type, None) or notice.ex_date == other.ex_date
    return bool(notice.revised or notice.amends) and is_alike and not is_over


def _same_serial(one: Digest, other: Digest) -> bool:
    """691A/2016 is most likely a new issue of 691/2016."""
    return bool(one.number) and rank(one.number)[:2] == rank(other.number)[:2]


def _likeliest(notice: Digest, others: list[Digest]) -> list[Digest]:
    tests: tuple[Callable[[Digest], bool], ...] = (
        lambda other: _same_serial(notice, other),
        lambda other: other.key == notice.key,
        lambda other: other.type == notice.type,
    )
    return next(filter(None, (list(filter(test, others)) for test in tests)), others)


def _is_certain(notice: Digest, originals: list[Digest]) -> bool:
    """It calls itself a revision, no link is missing, and just one notice of its kind was still to take effect."""
    if notice.amends or not notice.revised or len({other.number for other in originals}) != 1:
        return False
    return all(
        _same_serial(notice, other)
        or (other.key and other.key == notice.key)
        or (other.type == notice.type and other.ex_date and notice.dated and notice.dated <= other.ex_date)
        for other in originals
    )
