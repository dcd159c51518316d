"""The commands of docs/day.md, in a shell. Without sqlite3 on PATH, all but its own are run."""

import os
import re
import shlex
import shutil
import subprocess

import pytest
from helpers import COMMAND, EXAMPLES, FIXTURES, ROOT


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash on PATH")
def test_a_days_work_runs_as_shown(tmp_path):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    page = (ROOT / "docs" / "day.md").read_text("utf-8")
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", page, re.MULTILINE)
    for command, shown in steps:
        if command.startswith("sqlite3") and not shutil.which("sqlite3"):
            continue
        script = f'notice-parser() {{ {shlex.join(COMMAND)} "$@"; }}; exec 2>&1; {command}'
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(["bash", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (int("CHECK" in shown), shown or done.stdout), command
    assert (tmp_path / "signed-off.csv").read_text("utf-8").count(",current,") == 2
