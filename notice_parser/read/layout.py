"""Positioned text to lines in reading order, whatever order it was drawn in."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter

# Left, right, vertical middle, font size and text, with y growing down the page.
Piece = tuple[float, float, float, float, str]
Box = tuple[float, float, float, float]
Direction = tuple[float, float]

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
ACROSS = (1.0, 0.0)
TALL, WIDE = 120, 200  # points. A logo or a signature is smaller
_SAME_LINE, _WORD_GAP, _CELL_GAP, _OVERPRINT = 0.45, 0.13, 1.2, 0.15  # in font sizes


@dataclass
class Page:
    lines: list[str]
    slanted: list[str] = field(default_factory=list)  # stamps, watermarks and margin notes
    invisible: list[str] = field(default_factory=list)
    pictured: bool = False  # it has next to no text, but something else is drawn on it
    gaps: list[tuple[float, float]] = field(default_factory=list)  # tall bands without text, between upright lines
    has_picture: bool = False  # a large one stands in such a band
    overlapping: bool = False  # some pieces overlap, so only single characters can be put in order


def is_sparse(lines: list[str]) -> bool:
    """Whether this is no more text than a stamp on a scan."""
    return len(lines) <= 3 or sum(map(len, lines)) < 200


def is_pale(red: float, green: float, blue: float) -> bool:
    return min(red, green, blue) > 0.94


def covers(backgrounds: Iterable[Box], box: Box) -> bool:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return any(left <= x <= right and top <= y <= bottom for left, top, right, bottom in backgrounds)


def place(box: Box, direction: Direction, size: float, text: str) -> Piece:
    """A piece, turned so that its text runs from left to right."""
    if direction == ACROSS:
        return box[0], box[2], (box[1] + box[3]) / 2, size, text
    cos, sin = direction
    along = [x * cos + y * sin for x in box[0::2] for y in box[1::2]]
    middle = (box[1] + box[3]) / 2 * cos - (box[0] + box[2]) / 2 * sin
    return min(along), max(along), middle, size, text


def arrange(pieces: dict[Direction, list[Piece]], invisible: dict[Direction, list[Piece]]) -> Page:
    """The page as it reads when held so that most of its text is upright."""
    page = Page([])
    by_amount = list(pieces.values())
    if len(by_amount) > 1:
        by_amount.sort(key=lambda some: -sum(len(piece[4]) for piece in some))
    for rank, some in enumerate(by_amount):
        lines, overlapping = _lines(some)
        (page.slanted if rank else page.lines).extend(lines)
        page.overlapping |= overlapping
    middles = sorted(piece[2] for piece in pieces.get(ACROSS, ()))
    page.gaps = [(above, below) for above, below in pairwise(middles) if below - above > TALL]
    page.invisible = [line for some in invisible.values() for line in _lines(some)[0]]
    return page


def _lines(pieces: list[Piece]) -> tuple[list[str], bool]:
    rows: list[list[Piece]] = []
    middle = size = 0.0
    for piece in sorted(pieces, key=itemgetter(2)):
        if rows and piece[2] - middle <= _SAME_LINE * min(max(size, piece[3]), 1.6 * min(size, piece[3])):
            rows[-1].append(piece)
            if piece[3] > size:  # a superscript came first
                middle, size = piece[2], piece[3]
        else:
            rows.append([piece])
            middle, size = piece[2], piece[3]
    lines, overlapping = [], False
    for row in rows:
        row.sort()
        left, right, level, height, line = row[0]
        drawn = {line: left}
        for left, end, middle, size, text in row[1:]:
            if size < 0.8 * height and middle < level - 0.1 * height:  # a footnote's mark is no digit of a figure
                text = text.translate(_RAISED)
            else:
                level, height = middle, size
            gap = left - right
            if gap < 0:
                if left - drawn.get(text, -1e9) < _OVERPRINT * size:  # bold, faked by printing twice
                    continue
                overlapping |= gap < -0.3 * size
            if gap > _CELL_GAP * size:
                line = line.rstrip() + "\t" + text.lstrip()
            elif gap > _WORD_GAP * size and " " not in (line[-1:], text[:1]):
                line += " " + text
            else:
                line += text
            drawn[text], right = left, max(right, end)
        if line := line.strip():
            lines.append(line)
    return lines, overlapping


def running_lines(pages: list[list[str]]) -> set[tuple[int, int]]:
    """The page and line indexes of letterheads and footers: what recurs at the edge of (nearly) every page.

    The first page keeps its head, which may be the notice's own header.
    """
    found: set[tuple[int, int]] = set()
    for edge in (range(8), range(-1, -9, -1)):
        keys = [
            [lines[i].replace(str(number), "#", 1) if "age" in lines[i] or lines[i] == str(number) else lines[i]
             for i in edge[: len(lines)]]
            for number, lines in enumerate(pages, 1)
        ]  # fmt: skip
        seen = Counter(key for page in keys for key in set(page))
        for index, page in enumerate(keys):
            for i, key in zip(edge, page, strict=False):
                if key != "#" and seen[key] < max(2, len(pages) - 1):
                    break
                if index or i < 0:
                    found.add((index, i % len(pages[index])))
    return found
