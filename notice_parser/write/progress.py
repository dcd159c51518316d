"""A progress bar, on a terminal only."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from notice_parser.run.result import Result


@contextmanager
def with_progress(items: Iterator[Result], total: int, to_file: bool) -> Iterator[Iterator[Result]]:
    """Where the data itself goes to the terminal, the bar makes way for it each time."""
    if total < 2 or not sys.stderr.isatty():
        yield items
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    shares_terminal = sys.stdout.isatty() and not to_file
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("Reading", total=total)

    def advancing() -> Iterator[Result]:
        last = None
        for item in items:
            bar.advance(task, item.path != last)  # it counts files, and one may give several records
            last = item.path
            if shares_terminal:
                bar.stop()
            yield item
            bar.start()

    with bar:
        yield advancing()
