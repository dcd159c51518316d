"""The last day to trade and the ex-date."""

from collections.abc import Iterable
from datetime import date

from notice_parser.event.ledger import Claim, Ledger
from notice_parser.grammar.statements import Statement, Statements
from notice_parser.trading_days import business_day_from

LDT, EX_DATE = "/event/last_day_to_trade", "/event/ex_date"


def read_dates(found: Statements, notice_date: date | None, ledger: Ledger) -> tuple[date | None, date | None]:
    def claims(statements: Iterable[Statement]) -> list[Claim[date]]:
        return [Claim(day, s.span) for s in statements if (day := s.value.near(notice_date))]

    def days(some: list[Claim[date]]) -> set[date]:
        return {claim.value for claim in some}

    ldts, exes = claims(found.of("last_day_to_trade")), claims(found.of("ex_date"))
    others = days(claims(found.of("other_date")))
    ldts += [hint for hint in claims(found.of("ldt_hint")) if not ldts or hint.value not in others]
    hints = found.of("ex_date_hint")
    # A date in the subject is the ex-date. One in the terms is only if nothing else is.
    hinted = claims(s for s in hints if s.section == "subject" or not exes)
    exes += [hint for hint in hinted if not exes or hint.value not in others | days(ldts)]

    def follows(ldt: date, ex_date: date) -> bool:
        return business_day_from(ldt, 1) == ex_date

    ldt = ledger.agree(
        LDT, "date-mismatch", "last day to trade", ldts, likely=lambda day: any(follows(day, ex) for ex in days(exes))
    )
    ex_date = ledger.agree(
        EX_DATE, "date-mismatch", "ex-date", exes, likely=lambda day: any(follows(one, day) for one in days(ldts))
    )
    mentions = claims([*hints, *found.of("date")])
    ledger.cite(LDT, (mention.span for mention in mentions if mention.value == ldt))
    ledger.cite(EX_DATE, (mention.span for mention in mentions if mention.value == ex_date))
    return ldt, ex_date
