"""Words without figures that change what a notice means, or contradict the rest of it."""

from collections.abc import Iterator

from notice_parser.event.ratios import multiplier
from notice_parser.event.reading import Reading
from notice_parser.findings import Flag
from notice_parser.method import CASH_KINDS, RATIO_KINDS


def check_termination_was_read(reading: Reading) -> Iterator[Flag]:
    if (
        (heading := reading.found.first("termination_announced"))
        and not reading.event.terminated
        and reading.event.underlyings
    ):
        message = "The notice speaks of a termination, but no rule could read whose contracts end."
        yield Flag("needs-reading", message, [heading.span], "/event/terminated")


def check_election(reading: Reading) -> Iterator[Flag]:
    offered, denied = reading.found.first("elective"), reading.found.first("no_election")
    if offered and denied:
        message = f'The notice says both "{offered.value}" and "{denied.value}". It was read as giving a choice.'
        yield Flag("needs-reading", message, [offered.span, denied.span], "/event/elective")


def check_all_is_adjusted(reading: Reading) -> Iterator[Flag]:
    """A record cannot say that some contracts are left as they are."""
    event = reading.event
    scales = event.type in CASH_KINDS or (event.type in RATIO_KINDS and any(multiplier(r) != 1 for r in event.ratios))
    for exception in reading.found.of("not_adjusted") if scales else ():
        named = reading.parties.tickers(exception.value)
        if not named or any(underlying.ticker in named for underlying in event.underlyings):
            message = f'The notice says "{exception.value}", but the record stands for adjusting every contract.'
            yield Flag("needs-reading", message, [exception.span])


def check_method_in_words(reading: Reading) -> Iterator[Flag]:
    for statement in reading.found.of("wrong_method") if reading.event.type in CASH_KINDS else ():
        yield Flag("method-differs", f'"{statement.value}" is not the method of a cash event.', [statement.span])


def check_not_called_off(reading: Reading) -> Iterator[Flag]:
    for statement in reading.found.of("needs_reading")[:1]:
        message = f'The notice says "{statement.value}", which may change what it means.'
        yield Flag("needs-reading", message, [statement.span])
