"""Which notices belong to one action, and which of them takes the place of which."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from notice_parser.run.compare import Digest

_NUMBER = re.compile(r"(\d+)([A-Z]?)/(\d+)")
_LATE = datetime.timedelta(30)  # how long after its ex-date an action may still be what a revision means


@dataclass
class Family:
    """Notices, oldest first. `cited` gives those that each replaces or withdraws."""

    notices: list[Digest]
    cited: dict[Digest, list[Digest]]


def rank(number: str | None) -> tuple[int, int, str]:
    """The year, the serial and the letter. A lost number comes last."""
    parts = _NUMBER.fullmatch(number or "")
    return (int(parts[3]), int(parts[1]), parts[2]) if parts else (datetime.MAXYEAR, 0, "")


def age(notice: Digest) -> tuple[tuple[int, int, str], bool, datetime.date]:
    """A notice that is issued again under its own number comes after the first issue."""
    return rank(notice.number), notice.revised or bool(notice.withdraws), notice.dated or datetime.date.min


def families(digests: Iterable[Digest]) -> Iterator[Family]:
    """Those in which some notice has an event."""
    notices = sorted(set(digests), key=lambda notice: (age(notice), notice.sha256, notice.name, notice.decided))
    by_name: dict[str, list[Digest]] = defaultdict(list)  # by number, key and share
    for notice in notices:
        for name in filter(None, (notice.number, notice.key, *notice.shares)):
            by_name[name].append(notice)
    cited = {
        notice: [other for other in by_name.get(number, ()) if other != notice]
        for notice in notices
        if (number := notice.withdraws or notice.amends)
    }
    names = {n: {n.number, n.key, n.withdraws, n.amends, n.sha256 or n.name} for n in notices}
    for revision, originals, certain in list(_uncited(notices, by_name, cited)):
        names[revision].update(original.sha256 or original.name for original in originals)
        if certain:
            cited[revision] = originals
    for group in _sharing_a_name({notice: set(filter(None, own)) for notice, own in names.items()}):
        if any(notice.terms for notice in group):
            yield Family(group, {notice: cited.get(notice, []) for notice in group})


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
    notices: list[Digest], by_name: dict[str, list[Digest]], cited: dict[Digest, list[Digest]]
) -> Iterator[tuple[Digest, list[Digest], bool]]:
    """Each revision that cites nothing here, the notices that it may mean, and whether that is certain."""
    gone = {other: age(notice) for notice in cited if notice.verdict != "rejected" for other in cited[notice]}
    for notice in notices:
        if cited.get(notice) or notice.withdraws or not (notice.revised or notice.amends or rank(notice.number)[2]):
            continue
        near = {other for share in notice.shares for other in by_name[share] if _may_revise(notice, other)}
        originals = _likeliest(notice, [other for other in near if gone.get(other, age(notice)) >= age(notice)])
        if _is_certain(notice, originals):
            gone |= dict.fromkeys(originals if notice.verdict != "rejected" else (), age(notice))
            yield notice, sorted(originals, key=lambda other: other.name), True
        else:  # a person who accepts both says that they are two actions
            yield notice, [other for other in originals if not notice.verdict == other.verdict == "accepted"], False


def _may_revise(notice: Digest, other: Digest) -> bool:
    if other.withdraws or other.verdict == "rejected" or age(other) >= age(notice):
        return False
    if notice.amends and rank(other.number) > rank(notice.amends):
        return False
    if _same_serial(notice, other):
        return True
    is_over = notice.dated and other.ex_date and other.ex_date + _LATE < notice.dated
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
