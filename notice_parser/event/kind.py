"""The kind of event."""

from typing import cast

from notice_parser.event.ledger import Claim, Ledger, claims_of
from notice_parser.findings import listed
from notice_parser.grammar.statements import Statements
from notice_parser.record import EventType

_FIELD = "/event/type"
# These come along with other kinds, and are the event only where they stand alone.
_ATTENDANT = ("termination", "name_change")
_TAKEOVER = {"scheme_of_arrangement", "conversion"}


def read_kind(found: Statements, ledger: Ledger) -> EventType | None:
    stated = found.of("kind")
    subject = claims_of(s for s in stated if s.section == "subject")
    body = claims_of(s for s in stated if s.section != "subject")
    loose = claims_of(found.of("loose_kind"))
    unknown = found.first("unknown_kind") if not loose else None
    if not body and not unknown:
        body = _mentioned(found, {claim.value for claim in subject + loose})
    claims = subject + body or loose
    for attendant in _ATTENDANT:
        alone = [claim.value for claim in subject] == [attendant]
        if not alone or any(claim.value == attendant for claim in body):
            keep = [claim for claim in claims if claim.value != attendant]
            claims = claims if alone and attendant == "name_change" else keep or claims
    if not claims or unknown:
        what = f'"{unknown.value}" is no kind of event that is known here' if unknown else "No kind of event is named"
        where = unknown or found.first("subject")
        ledger.flag("unknown-kind", f"{what}, so its terms are not checked.", [where.span] if where else [], _FIELD)
        if not claims:
            ledger.cite(_FIELD, [unknown.span] if unknown else [])
            return "other"
    named = {claim.value for claim in claims if claim in subject}
    if len(named) > 1 and not named <= _TAKEOVER:
        message = f"The subject names several events ({listed(sorted(named))}). The record holds the first."
        ledger.flag("needs-reading", message, [claim.span for claim in subject], _FIELD)
    akin = named | _TAKEOVER if claims[0].value in _TAKEOVER else named
    claims = [claim for claim in claims if claim.value == claims[0].value or claim.value not in akin]
    kind = ledger.agree(_FIELD, "kind-mismatch", "kind of event", claims, show=lambda k: k.replace("_", " "))
    return cast(EventType | None, kind)


def _mentioned(found: Statements, in_subject: set[str]) -> list[Claim[str]]:
    """What the terms say in passing: the subject's kind if they name it at all, or else the first other."""
    firm, loose = (
        [
            Claim(kind, s.span)
            for s in found.of("kind_mentioned")
            if (kind := found.grammar.meaning(words, s.value.lower())) and (kind not in _ATTENDANT or not in_subject)
        ]
        for words in ("kind", "loose_kind")
    )
    agreeing = [claim for claim in firm + loose if claim.value in in_subject]
    return agreeing or (firm if in_subject else firm + loose)[:1]
