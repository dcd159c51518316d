"""Hyphens at the ends of lines: a typesetter's goes, and a compound's own stays."""

import re
from collections.abc import Iterator

# After a figure it is a minus, unless that is "3-for-2". Before a contract code it is a dash.
_LINE_END = re.compile(r"-\n(?:(?<=[a-z]{2}-\n)(?!\d\d[a-z]{3}\d)|(?<=\w-\n)(?=for-|mail))(\w*)", re.I)
_LAST_WORD = re.compile(r"\w*\Z")
_COMPOUND = re.compile(r"ex-(?:date|div|right|entitle|day)|(?:non|cum|e|odd|for)-|\w+-for$|take-over|pro-rata")
_SAMPLE = 30_000  # characters in which other spellings are looked for


def line_end_hyphens(text: str) -> Iterator[tuple[int, int]]:
    """The spans to cut: the line end, and the hyphen with it where it only breaks a word."""
    text = text.replace("‐", "-")
    ends = list(_LINE_END.finditer(text))
    rest = _LINE_END.sub("#", text[:_SAMPLE]).lower() if ends else ""
    for end in ends:
        at = end.start()
        first = _LAST_WORD.findall(text, max(at - 30, 0), at)[0]
        yield at + _is_compound(first, end[1], rest), at + 2


def _is_compound(first: str, second: str, rest: str) -> bool:
    """The rest of the text shows how it spells the word. Failing that, two words make a compound."""
    joined, hyphenated = (first + second).lower(), f"{first}-{second}".lower()
    if hyphenated in rest or _COMPOUND.match(hyphenated) or not second.isalpha():
        return True
    if joined.removesuffix("s") in rest:
        return False
    if second[0].isupper():
        return True
    return all(len(part) > 3 and re.search(rf"(?<![\w#]){part.lower()}(?![\w#])", rest) for part in (first, second))
