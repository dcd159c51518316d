"""The JSE's calendar."""

from datetime import date, timedelta
from functools import cache

_WEDNESDAY, _THURSDAY, _SATURDAY = 2, 3, 5


@cache
def _holidays(year: int) -> frozenset[date]:
    import holidays  # slow to import, and a run that only skips or exports needs no calendar

    return frozenset(holidays.financial_holidays("XJSE", years=year))


def is_business_day(day: date) -> bool:
    return day.weekday() < _SATURDAY and day not in _holidays(day.year)


def business_day_from(day: date, steps: int) -> date:
    """So many business days later, or earlier if `steps` is negative."""
    for _ in range(abs(steps)):
        day += timedelta(1 if steps > 0 else -1)
        while not is_business_day(day):
            day += timedelta(1 if steps > 0 else -1)
    return day


def next_weekday(day: date) -> date:
    return day + timedelta(1 if day.weekday() < 4 else 7 - day.weekday())


def _third(weekday: int, year: int, month: int) -> date:
    return date(year, month, 15 + (weekday - date(year, month, 1).weekday()) % 7)


@cache
def expiry(year: int, month: int, international: bool = False) -> date:
    """The third Thursday or the business day before. International: two before the third Wednesday."""
    if international:
        return business_day_from(_third(_WEDNESDAY, year, month), -2)
    return business_day_from(_third(_THURSDAY, year, month) + timedelta(1), -1)
