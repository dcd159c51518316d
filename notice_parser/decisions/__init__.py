"""What people decided about notices."""

import os

from notice_parser.record import Record


class DecisionsError(ValueError):
    """A file of decisions is damaged. The message names the file and the line."""


class Decisions:
    def applied_to(self, record: Record) -> Record:
        return record


def load_decisions(path: str | os.PathLike[str] | None) -> Decisions:
    if path is not None:
        raise DecisionsError("Decisions cannot be read yet.")
    return Decisions()
