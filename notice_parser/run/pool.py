"""Reading files in worker processes, in order, so that no file can stop the others."""

import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, nullcontext
from importlib import import_module
from multiprocessing import resource_tracker

from loky.backend import get_context
from pebble import ProcessExpired, ProcessPool

from notice_parser.run.inputs import Input
from notice_parser.run.result import Options, Result, work

_AHEAD = 16  # files per worker that may be done before their turn, which bounds the memory


def _prepare(options: Options, has_pdfs: bool) -> None:
    """Start-up does not count against the first file's deadline."""
    gc.set_threshold(50_000)
    os.dup2(2, 1)  # only the main process writes data
    if has_pdfs:
        import_module(f"notice_parser.read.{'plumber' if options.reader == 'pdfplumber' else 'mupdf'}")


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Workers inherit this, so that none prints a traceback before it has learnt to ignore Ctrl-C."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def in_workers(
    inputs: Sequence[Input],
    options: Options,
    jobs: int,
    timeout: float,
    task: Callable[[Input, Options], list[Result]] = work,
) -> Iterator[list[Result]]:
    """Pebble kills a worker at its deadline. Loky starts workers without running the caller's script again."""
    has_pdfs = any(item.path.lower().endswith(".pdf") for item in inputs)
    done, broke_at = 0, -1
    while done < len(inputs):
        workers = min(jobs, len(inputs) - done)
        pool = ProcessPool(workers, 0, _prepare, (options, has_pdfs), get_context("loky"))
        pending: deque[Future[list[Result]]] = deque()
        try:
            while done < len(inputs):
                for item in inputs[done + len(pending) : done + workers * _AHEAD]:
                    with nullcontext() if pending else _ctrl_c_held_back():
                        pending.append(pool.schedule(task, (item, options), timeout=timeout))
                yield _result(inputs[done], pending.popleft(), timeout)
                done += 1
        except (BrokenProcessPool, RuntimeError) as error:  # a worker died between files: start again, once
            if broke_at == done:
                yield [Result.failure(inputs[done].path, "crashed", f"No worker process could read it: {error}.")]
                done += 1
            broke_at = done
        finally:
            pool.stop()
            pool.join()


def _result(item: Input, future: Future[list[Result]], timeout: float) -> list[Result]:
    try:
        return future.result()
    except TimeoutError:
        message = f"Reading took longer than the limit of {timeout:g} seconds. A long scan may need a higher --timeout."
        return [Result.failure(item.path, "timed-out", message)]
    except ProcessExpired as error:
        return [
            Result.failure(
                item.path, "crashed", f"The file ended the process that read it (exit code {error.exitcode})."
            )
        ]
