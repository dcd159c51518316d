"""A worker's task that hangs or dies on some files."""

import os
import time

from notice_parser.run.result import work


def task(item, options):
    if "hangs" in item.path:
        time.sleep(600)
    if "dies" in item.path:
        os._exit(11)
    return work(item, options)
