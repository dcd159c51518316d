"""What every container delivers."""

from collections.abc import Callable
from typing import NamedTuple

_LITTER = (".ds_store", "thumbs.db", "desktop.ini", ".git", "__macosx")


class Part(NamedTuple):
    """A file inside another. `size` is known before `load` unpacks it, which may raise `Unreadable`."""

    name: str
    size: int
    load: Callable[[], bytes]
    is_inline_picture: bool = False

    @classmethod
    def of(cls, name: str, data: bytes, is_inline_picture: bool = False) -> "Part":
        return cls(name, len(data), lambda: data, is_inline_picture)


def is_litter(name: str) -> bool:
    """Whether a file or folder of this name is the system's own."""
    return name.lower() in _LITTER or name.startswith("._")
