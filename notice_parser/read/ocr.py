"""Lines from a picture of a page, by RapidOCR. Its models come in its wheel, so it works offline."""

import statistics
import threading
from functools import cache
from importlib.util import find_spec
from typing import Any

from notice_parser.read import layout

_DPI, _MOST_PIXELS = 200, 3500  # on the longer side
_ONE_THREAD = threading.Lock()  # PDFium is not thread-safe


def is_installed() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime", "pypdfium2"))


@cache
def _engine() -> Any:
    from rapidocr import RapidOCR

    return RapidOCR(params={"Global.log_level": "critical", "Global.use_cls": False})


def read_page(data: bytes, index: int) -> list[str]:
    import pypdfium2

    with _ONE_THREAD, pypdfium2.PdfDocument(data) as document:
        page = document[index]
        image = page.render(scale=min(_DPI / 72, _MOST_PIXELS / max(page.get_size()))).to_pil()
        best: tuple[float, list[str]] = (0.0, [])
        for turn in (0, 180, 90, 270):
            result = _engine()(image.rotate(turn, expand=True))
            if not result.txts:
                break
            boxes = [box.tolist() for box in result.boxes]
            upright = statistics.mean(box[1][0] - box[0][0] > box[3][1] - box[0][1] for box in boxes)
            best = max(best, (upright * statistics.mean(result.scores), _lines(boxes, result.txts)))
            if best[0] > 0.85:
                break
    return best[1]


def _lines(boxes: list[list[list[float]]], texts: list[str]) -> list[str]:
    """Each box is four corners, clockwise from the top left. The longest ones show how askew the page is."""
    longest = sorted(boxes, key=lambda box: box[0][0] - box[1][0])[:9]
    slope = statistics.median((b[1][1] - b[0][1]) / max(b[1][0] - b[0][0], 1) for b in longest)
    pieces = []
    for box, text in zip(boxes, texts, strict=True):
        x, y = (statistics.mean(axis) for axis in zip(*box, strict=True))
        pieces.append((box[0][0], box[1][0], y - slope * x, box[3][1] - box[0][1], text.strip() + " "))
    return layout.arrange({layout.ACROSS: pieces}, {}).lines
