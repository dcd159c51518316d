"""The program's process: its streams, signals and garbage collector."""

import gc
import io
import signal
import sys


def main() -> None:
    gc.set_threshold(50_000)  # collecting at the default pace takes a fifth of the start-up
    if isinstance(sys.stdout, io.TextIOWrapper):  # the same bytes on every system
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the workers end too
    try:
        from notice_parser.cli import commands

        commands(prog_name="notice-parser")
    except KeyboardInterrupt:  # before any work had begun
        sys.exit(130)
    finally:
        gc.freeze()  # the process ends, so nothing needs collecting


if __name__ == "__main__":
    main()
