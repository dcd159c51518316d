"""Figures that can be read in more than one way. The notice itself must show which: nothing is guessed.

Each way is a copy of the text with characters replaced one for one, so spans are the same in all.
"""

import re
from collections.abc import Iterator
from itertools import islice, product

from notice_parser.findings import Flag, Span, listed
from notice_parser.grammar.rules import Grammar
from notice_parser.interpret import Outcome, faults, interpret
from notice_parser.read.text import Edit, Text

_MONTH = "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MAY_HAVE_LETTERS = re.compile(r"[OoIlSB](?:(?=[.,]?\d)|(?<=\d.)(?!EP|CT)|(?<=\d[.,].))")
_WITH_LETTERS = re.compile(
    rf"""(?:(?<![\w.%/])|(?<=\bR))(?P<figure>[\dOoIlSB]++(?:[.,/][\dOoIlSB]++){{0,2}})(?=[cCpP]?(?![\w%]|\.[a-z]\.))
    |(?<!\w)(?P<day>[\dOoIlSB]{{2}})(?P<month>{_MONTH}|0CT|N0V)(?P<year>[\dOoIlSB]{{2}})(?!\w)""",
    re.X,
)
_DIGITS = str.maketrans("OoIlSB", "001158")
_AMBIGUOUS = re.compile(r",(?<=\d,)\d{3}(?![.,]?\d)")
_DECIMAL_COMMA = re.compile(r"\d,(?:\d{1,2}|\d{4,})(?![\d,])|(?<!\d)0,\d|\d{4},\d|\d \d{3},\d")
_DECIMAL_POINT = re.compile(r"(?<![\d.])\d+\.\d+(?![.\d]|[cp]\b)")
_MOST_MIXED = 3  # distinct ambiguous figures that are tried each both ways
_MOST_REPAIRS = 200


def settled(text: Text, grammar: Grammar) -> Outcome:
    """The best reading of a text, with each repair and each doubt among its findings."""
    repairs = list(islice(_repairs(text.printed), _MOST_REPAIRS))
    outcome = _with_commas_settled(text.edit(repairs), grammar)
    if not repairs or outcome.reading is None:
        return outcome
    repairs = [repair for repair in repairs if _matters(outcome, repair)]
    proven = [repair for repair in repairs if _is_proven(outcome, text, repair)]
    if doubtful := [repair for repair in repairs if repair not in proven]:
        outcome = _with_commas_settled(text.edit(proven + [_masked(*repair[:2]) for repair in doubtful]), grammar)
        message = (
            f"Letters stand for digits in {listed(text.quote(r[:2]) for r in doubtful)}. Nothing proves what was meant."
        )
        outcome.ledger.flags.insert(0, Flag("letters-for-digits", message, [repair[:2] for repair in doubtful]))
    if proven:
        changes = listed(f"{text.quote(repair[:2])} as {repair[2]}" for repair in proven)
        message = f"Letters stand for digits. The rest of the notice bears out reading {changes}."
        outcome.ledger.flags.insert(0, Flag("letters-for-digits", message, [repair[:2] for repair in proven]))
    return outcome


def _masked(start: int, end: int) -> Edit:
    return start, end, "\ufffd" * (end - start)


def _repairs(text: str) -> Iterator[Edit]:
    done = 0
    months = re.finditer("0CT|N0V", text) if "0CT" in text or "N0V" in text else ()
    for hint in sorted([*_MAY_HAVE_LETTERS.finditer(text), *months], key=re.Match.start):
        if hint.start() < done:
            continue
        start = max(text.rfind(gap, max(0, hint.start() - 50), hint.start()) for gap in " \t\n") + 1
        match = _WITH_LETTERS.search(text, max(start, done, hint.start() - 50), hint.end() + 50)
        if not match or match.start() > hint.end():
            continue
        done = match.end()
        if figure := match["figure"]:
            # 691B/2016 is a notice's number, and S5 and 4SI may be tickers.
            is_a_name = re.fullmatch(r"\d+[A-Z](/\d+)?|[SB]\d+", figure) and not re.search("[OI]", figure)
            is_a_ticker = figure.isalnum() and figure.isupper() and f"({figure})" in text and text.count(figure) > 1
            repaired = figure if is_a_name or is_a_ticker else figure.translate(_DIGITS)
        else:
            repaired = (
                match["day"].translate(_DIGITS) + match["month"].replace("0", "O") + match["year"].translate(_DIGITS)
            )
        if repaired != match[0] and re.search(r"\d", match[0]):
            yield *match.span(), repaired


def _overlaps(spans: list[Span], repair: Edit) -> bool:
    return any(start < repair[1] and repair[0] < end for start, end in spans)


def _matters(outcome: Outcome, repair: Edit) -> bool:
    ignored = [section[1:] for section in outcome.sections if section.name in ("closing", "quoted")]
    return not _overlaps(ignored + [span for span, _ in outcome.found.passed_over], repair)


def _is_proven(outcome: Outcome, text: Text, repair: Edit) -> bool:
    """By the same figure elsewhere, by arithmetic that holds with it, or by the calendar of expiries."""
    ledger, reading = outcome.ledger, outcome.reading
    if reading is None or _overlaps(
        [flag.spans[0] for flag in ledger.flags if flag.spans and flag.severity != "info"], repair
    ):
        return False
    restated = [
        span
        for pointer, spans in ledger.evidence.items()
        if len(spans) > 1 and "/steps/" not in pointer
        for span in spans
    ]
    restated += [
        position.span for move in reading.moves if move.before and move.after for position in (move.before, *move.after)
    ]
    expiries = [
        (row.span[0], row.span[0] + 7) for row in outcome.found.by_fact["code"] if "any_day" not in row.value.traits
    ]
    elsewhere = len(repair[2]) > 3 and re.search(rf"(?<![\w.,]){re.escape(repair[2])}(?![.,]?\d)", text.printed)
    return bool(elsewhere) or _overlaps(restated + reading.example.sound + expiries, repair)


def _with_commas_settled(text: Text, grammar: Grammar) -> Outcome:
    """1,040 is a thousand and forty, or just over one."""
    figures: dict[str, list[Span]] = {}
    for comma in _AMBIGUOUS.finditer(text.printed):
        whole = re.search(r"(?<![\d.,])(?<!\d )[1-9]\d{0,2}\Z", text.printed[max(0, comma.start() - 5) : comma.start()])
        if whole:
            figures.setdefault(whole[0] + comma[0], []).append((comma.start() - len(whole[0]), comma.end()))
    if not figures:
        return interpret(text, grammar)
    commas, points = bool(_DECIMAL_COMMA.search(text.flat)), bool(_DECIMAL_POINT.search(text.flat))
    custom = commas if commas != points else None
    ways = [(decimal,) * len(figures) for decimal in (bool(custom), not custom)]
    if len(figures) <= _MOST_MIXED:
        ways += (way for way in product((False, True), repeat=len(figures)) if way not in ways[:2])
    outcomes = []
    for way in ways:
        spans = (span for decimal, some in zip(way, figures.values(), strict=True) if decimal for span in some)
        outcomes.append(interpret(text.edit((end - 4, end - 3, ".") for _, end in spans), grammar))
        if outcomes[0].reading is None or (custom is not None and faults(outcomes[0].ledger.flags) == (0, 0)):
            return outcomes[0]
    scores = [faults(outcome.ledger.flags) for outcome in outcomes]
    best = [index for index, score in enumerate(scores) if score == min(scores)]
    events = [reading.event if (reading := outcomes[index].reading) else None for index in best]
    if (custom is not None and best[0] == 0) or all(event == events[0] for event in events):
        return outcomes[best[0]]
    open_ = [printed for i, printed in enumerate(figures) if len({ways[index][i] for index in best}) > 1]
    edits = [_masked(*span) for printed in open_ for span in figures[printed]]
    outcome = interpret(outcomes[best[0]].found.text.edit(edits), grammar)
    example = f"{open_[0]} can be {open_[0].replace(',', '')} or {open_[0].replace(',', '.')}"
    flag = Flag("ambiguous-figure", f"{example}, and nothing in the notice shows which.", [edit[:2] for edit in edits])
    outcome.ledger.flags.insert(0, flag)
    return outcome
