"""The notice's header, and whether the notice treats a corporate action."""

import re
from datetime import date
from typing import cast, get_args

from notice_parser.event.ledger import Ledger, claims_of
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.record import Market, Notice, Signatory

_SHORTEST_BODY = 250  # characters after the subject, below which the terms may simply be lost


def has_header(found: Statements) -> bool:
    return bool(found.of("market_notice") or (found.first("subject") and found.of("number", "signatory")))


def is_corporate_action(found: Statements) -> bool:
    """When in doubt it is one, so that a damaged notice is never skipped."""
    if found.of("quoted", "another_notice"):
        return True
    signs = {statement.section == "subject" for statement in found.of("corporate_action")}
    in_subject, in_body = True in signs, False in signs
    if in_body and found.of("ex_date", "last_day_to_trade"):
        return True
    if not has_header(found):
        return in_subject or in_body or bool(found.of("instrument_type"))
    subject = found.first("subject")
    if subject is None:  # it may be cut short, or the subject may be lost
        return True
    if found.first("other_matter"):
        return False
    named = {s.fact for s in found.of("issuer", "kind", "loose_kind") if s.section == "subject"}
    ends_in_subject = not found.text.flat[subject.span[1] :].strip() and not found.first("signatory")
    has_terms = bool(found.of("ex_date", "last_day_to_trade"))
    # A bracketed code and a word such as "conversion" also head notices about members and systems.
    body = found.text.flat[subject.span[1] :]
    about_shares = len(body) < _SHORTEST_BODY or bool(found.grammar.pattern("{about_shares}").search(body))
    is_event = bool(named - {"issuer"}) and (has_terms or ("issuer" in named and about_shares))
    return in_subject or is_event or (ends_in_subject and subject.value.lower().startswith("treat"))


def read_notice(found: Statements, ledger: Ledger) -> Notice:
    def first(fact: str, pointer: str) -> Statement | None:
        if statement := found.first(fact):
            ledger.cite(f"/notice/{pointer}", [statement.span])
        return statement

    day, number, subject = (first("notice_date", "date"), first("number", "number"), first("subject", "subject"))
    name, designation = first("signatory", "signatory/name"), first("designation", "signatory/designation")
    dated = day.value.near(None) if day else None
    own = notice_number(number.value, dated) if number else None
    amended = found.of("amends") or (found.of("cited_notice") if found.first("revised") else [])
    claims = claims_of(amended)
    for claim in claims:
        claim.value = notice_number(claim.value, dated)
    claims = [claim for claim in claims if claim.value != own]
    ledger.cite("/notice/amends", (claim.span for claim in claims if claim.value == claims[0].value))
    signatory = Signatory(name=name.value if name else None, designation=designation.value if designation else None)
    return Notice(
        number=own,
        date=dated,
        subject=_subject(subject, ledger) if subject else None,
        markets=_markets(found, ledger),
        signatory=signatory if name or designation else None,
        amends=claims[0].value if claims else None,
        withdraws=notice_number(gone.value, dated) if (gone := first("withdraws", "withdraws")) else None,
        revised=bool(claims or found.first("revised")),
    )


def notice_number(printed: str, dated: date | None) -> str | None:
    """70/24, 07024 and 070 of 2024 are all 070/2024. A number without a year takes the notice's."""
    printed = printed.upper()
    parts = re.fullmatch(r"(\d{1,4}) ?([A-Z]?)(?: ?[/-] ?| OF |(?<=[A-Z]))(?:20)?(\d\d)", printed)
    year = f"{dated.year % 100:02}" if dated else r"\d\d"
    if not parts:
        parts = re.fullmatch(rf"(\d{{3}}|\d{{1,4}}?)()(?:20)?({year})", printed) if len(printed) > 3 else None
    parts = parts or re.fullmatch(r"(\d{3})()(?:20)?(\d\d)", printed)
    if not parts and dated:
        parts = re.fullmatch(r"(\d{1,4})([A-Z]?)/(\d\d)", f"{printed}/{year}")
    return f"{int(parts[1]):03}{parts[2]}/20{parts[3]}" if parts else None


def _subject(subject: Statement, ledger: Ledger) -> str:
    words = subject.value.split()
    for length in range(len(words) // 2, 2, -1):
        if words[-length:] == words[-2 * length : -length]:
            tail = " ".join(words[-length:])
            message = f'The subject repeats its own tail, "{tail}". The repetition was left out.'
            ledger.flag("text-repeated", message, [(subject.span[1] - len(tail), subject.span[1])], "/notice/subject")
            return " ".join(words[:-length])
    return " ".join(words)


def _markets(found: Statements, ledger: Ledger) -> list[Market] | None:
    subject = found.first("subject")
    listed = [s for s in found.of("market") if not subject or not subject.span[0] <= s.span[0] < subject.span[1]]
    chosen = [market for market in listed if "ticked" in market.beside]
    if not chosen:
        unmarked = [market for market in listed if "unticked" not in market.beside]
        # A short list without boxes names the markets. Among empty boxes, the one without is the lost tick.
        if len(listed) == len(unmarked) <= 2 or len(unmarked) == 1:
            chosen = unmarked
    ledger.cite("/notice/markets", (market.span for market in chosen))
    names = {name for market in chosen for name in market.value.split("+")}
    return [cast(Market, name) for name in get_args(Market) if name in names] or None
