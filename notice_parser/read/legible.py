"""Telling words from what a font without a Unicode map leaves behind."""

import re

_JUNK = re.compile(r"[\x00-\x08\x0e-\x1f\ufffd\ue000-\uf8ff]")
_COMMON = re.compile(r"\b(?:the|of|and|to|for|is|will|stock|neutral|cfd|csh|phy|price|market)\b", re.I)
_WORD = re.compile(r"[^\s\d]{5,}")


def is_gibberish(text: str) -> bool:
    sample = text[:3000]
    if len(_JUNK.findall(sample)) > max(12, 0.1 * len(sample)):
        return True
    if _COMMON.search(sample):
        return False
    letters = "".join(_WORD.findall(sample)).lower()
    return len(letters) > 150 and sum(map(letters.count, "aeiou")) < 0.27 * len(letters)
