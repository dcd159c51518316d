"""Where each notice of one action stands, and what only a person can settle."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import Literal

from notice_parser.actions.families import Family, age, rank
from notice_parser.findings import listed
from notice_parser.run.compare import Digest, differences, may_be_a_reissue

State = Literal["current", "withdrawn", "conflict"]
Standing = Literal["current", "conflict", "copy", "replaced", "withdrawn", "withdrawal", "rejected"]

_STATUSES = ("skipped", "error", "warning", "ok")


class Standings:
    def __init__(self, family: Family) -> None:
        self.notices, self._cited = family.notices, family.cited
        self.live = [notice for notice in self.notices if notice.verdict != "rejected"]
        self._withdrawals = [notice for notice in self.live if notice.withdraws]
        revisions = [notice for notice in self.live if notice.terms and not notice.withdraws]
        self._replaced = self._cited_by(revisions)
        self._withdrawn = self._cited_by(self._withdrawals)
        ended = {*self._replaced, *self._withdrawn, *self._withdrawals}
        self._open = [notice for notice in self.live if notice not in ended]

    def _cited_by(self, notices: list[Digest]) -> set[Digest]:
        return {other for notice in notices for other in self._cited[notice]}

    @property
    def has_versions(self) -> bool:
        """If not, a conflict that a record was stored with is with a notice that is not here, and still holds."""
        return len({(notice.number, notice.terms, notice.verdict) for notice in self.notices}) > 1

    @cached_property
    def state(self) -> State:
        if self.conflicts:
            return "conflict"
        return "current" if any(notice.terms for notice in self._open) else "withdrawn"

    @cached_property
    def in_force(self) -> Digest:
        """The best copy of the latest notice. Of a withdrawn action, the one that was last in force."""
        choices = (self._open, [notice for notice in self.live if not notice.withdraws], self.live, self.notices)
        return max(next(filter(None, ([one for one in some if one.terms] for some in choices))), key=_merit)

    def of(self, notice: Digest) -> Standing:
        if notice.verdict == "rejected":
            return "rejected"
        if notice.withdraws:
            return "withdrawal"
        if notice in self._withdrawn or notice in self._replaced:
            return "withdrawn" if notice in self._withdrawn else "replaced"
        if self.state != "current" or notice == self.in_force:
            return self.state
        return "copy" if notice.number in (self.in_force.number, None) else "replaced"

    @cached_property
    def conflicts(self) -> list[str]:
        kinds = (
            self._lost_terms,
            self._rival_terms,
            self._doubtful_copies,
            self._doubtful_citations,
            self._doubtful_withdrawals,
            self._rejections,
        )
        return list(dict.fromkeys(conflict for kind in kinds for conflict in kind()))

    def questions(self) -> Iterator[str]:
        """What a person should confirm of a withdrawal. The action is not applied meanwhile."""
        for notice in self._withdrawals if self.state == "withdrawn" else ():
            if notice.verdict:
                continue
            originals = (first for other in self._cited[notice] for first in self._cited[other])
            if first := next((first for first in originals if first not in self._withdrawn), None):
                yield f"{notice.label} withdraws only the revision of {first.label}. Accept it if the action is off."
            elif notice.status in ("warning", "error"):
                yield f"The withdrawal {notice.label} has findings. Accept it if the action is off."

    def _lost_terms(self) -> Iterator[str]:
        if self._replaced and not self._open and not self._withdrawals:
            yield f"{listed(notice.label for notice in self.live)} replace each other. Reject what does not stand."
        for notice in self._open:
            if notice.amends and not notice.terms:
                yield (
                    f"{notice.label} changes {notice.amends}, but gives no terms. Reject it if the terms stand,"
                    f" or accept it with withdraws={notice.amends}."
                )
            elif _is_a_follow_up(notice):
                yield (
                    f"{notice.label} seems to be about this action, but gives no terms. Reject it if the terms stand,"
                    f" or accept it with withdraws={self.in_force.number}."
                )

    def _rival_terms(self) -> Iterator[str]:
        rivals = (notice for notice in self._open if notice.terms or not (notice.amends or _is_a_follow_up(notice)))
        versions = {(notice.terms, notice.status): notice for notice in rivals}
        for one, other in combinations(versions.values(), 2):
            if names := differences(one, other):
                yield _rivalry(one, other, names)
                return

    def _doubtful_copies(self) -> Iterator[str]:
        best = self.in_force
        if best not in self._open or best.verdict:
            return
        for copy in self.notices:
            if copy == best or not copy.terms or copy.number != best.number or differences(copy, best):
                continue
            if copy.verdict == "rejected" and copy.status == "ok":
                yield f"{copy.name} was rejected, but its copy {best.name} was not. Accept that, or reject it too."
            elif not copy.verdict and may_be_a_reissue(copy, best):
                yield f"{copy.name} may be a new issue of {best.name}. Reject the one that does not stand."

    def _doubtful_citations(self) -> Iterator[str]:
        for notice in self.live:
            for other in self._cited[notice] if notice.shares and not notice.verdict else ():
                if other.shares and not set(other.shares) & set(notice.shares):
                    yield f"{notice.label} cites {other.label}, which is about another share. Accept or correct it."

    def _doubtful_withdrawals(self) -> Iterator[str]:
        for notice in self._withdrawals:
            cited = self._cited[notice]
            if notice.key and not notice.verdict and all(differences(notice, other) for other in cited):
                yield (
                    f"{notice.label} withdraws {notice.withdraws}, but gives terms of its own. Accept it if the action"
                    f" is off. If they are the new terms, set withdraws=none and amends={notice.withdraws}."
                )
            if any(other.withdraws and other.number != notice.number for other in cited):
                yield f"{notice.label} withdraws a withdrawal, {notice.withdraws}. Reject what does not stand."
            if self._open and age(self._open[-1]) < age(notice) and self._replaced.intersection(cited):
                yield (
                    f"{notice.label} withdraws {notice.withdraws}, but not its revision {self._open[-1].label}."
                    " Reject the one that does not stand."
                )

    def _rejections(self) -> Iterator[str]:
        """To reject a revision or a withdrawal does not bring the original back."""
        for notice in self.notices:
            if notice.verdict != "rejected" or not (notice.terms or notice.withdraws):
                continue
            back = [other for other in self._cited[notice] if other in self._open]
            if back and not any(other.verdict and other.decided >= notice.decided for other in back):
                yield f"{notice.label} was rejected. Accept {back[0].label} if it stands again, or reject it too."


def _is_a_follow_up(notice: Digest) -> bool:
    return bool(notice.shares and not notice.terms)


def _merit(notice: Digest) -> tuple[object, ...]:
    return bool(notice.number), rank(notice.number), notice.verdict == "accepted", _STATUSES.index(notice.status)


def _rivalry(one: Digest, other: Digest, names: list[str]) -> str:
    pair = f"{one.name} and {other.name}" if one.number == other.number else f"{one.label} and {other.label}"
    terms = listed(name.replace("_", " ") for name in names)
    return f"{pair} differ in {terms}, and neither is known to replace the other. Reject the one that does not stand."
