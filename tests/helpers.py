import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner
from samples import Sample

from notice_parser import parse_text
from notice_parser.cli import commands

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
EXAMPLES = ROOT / "docs" / "examples"
SOUND = Sample().text()
COMMAND = [sys.executable, "-m", "notice_parser"]


def notice(kind="Special Dividend", terms=None, example="", **more):
    """A record for Karoo Foods Ltd (KRF), with these terms and this example."""
    return parse_text(Sample(kind=kind).text(terms, example and f"Example:\n{example}", **more))


def changed(old, new, text=SOUND):
    """The text with its first `old` replaced."""
    assert old in text
    return text.replace(old, new, 1)


def alarms(record):
    return [finding.code for finding in record.findings if finding.severity != "info"]


def codes(record):
    return [finding.code for finding in record.findings]


def invoke(*arguments, **options):
    """In this process, which is quicker."""
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False, **options)


def cli(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in result.stderr
    return result
