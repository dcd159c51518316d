"""Scores the sets of fresh wording in tests/wording/. docs/coverage.md has the method and the figures.

python scripts/score_wording.py [--cases DIR] [--misses] [SET.toml...]

A set's edits are made to notices that are not part of this project. They are scored where --cases has those.
"""

import argparse
import tomllib
from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from typing import Any

from samples import Sample

from notice_parser import Record, parse_text

SETS = Path(__file__).parent.parent / "tests" / "wording"
Entry = dict[str, Any]


def alarms(record: Record) -> list[str]:
    return [f"{finding.code}: {finding.message}" for finding in record.findings if finding.severity != "info"]


def sound_text(entry: Entry) -> str:
    event = entry["event"]
    sample = Sample(ticker=event["underlyings"][0]["ticker"], ldt=date.fromisoformat(event["last_day_to_trade"]))
    return sample.framed(entry["subject"], entry["body"].replace("{table}", sample.table()))


def differences(expected: Any, found: Any, at: str = "") -> Iterator[str]:
    """A table matches on the keys that it gives."""
    if isinstance(expected, dict) and isinstance(found, dict):
        for key, value in expected.items():
            yield from differences(value, found.get(key), f"{at}/{key}")
    elif isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        for index, pair in enumerate(zip(expected, found, strict=True)):
            yield from differences(*pair, f"{at}/{index}")
    elif expected != found:
        yield f"{at} is {found}, not {expected}"


def sound_misses(entry: Entry) -> list[str]:
    record = parse_text(sound_text(entry))
    wrong = list(differences(entry["event"], record.model_dump(mode="json")["event"]))
    return alarms(record) + wrong if alarms(record) else [f"SILENT {one}" for one in wrong]


def edited(entry: Entry, cases: Path) -> tuple[str, str, range]:
    """The notice, the notice with the edit, and the lines at which a finding must stand."""
    text = (cases / entry["base"]).read_text("utf-8")
    start = text.index(entry["old"])
    end = start + len(entry["old"])
    end = text.index(entry["until"], end) + len(entry["until"]) if "until" in entry else end
    first = text.count("\n", 0, start) + 1
    return text, text[:start] + entry["new"] + text[end:], range(first - 2, first + entry["new"].count("\n") + 3)


def material_misses(entry: Entry, cases: Path, strict: bool = False) -> list[str]:
    _, text, lines = edited(entry, cases)
    findings = [finding for finding in parse_text(text, strict=strict).findings if finding.severity != "info"]
    is_named = any(place.line in lines for finding in findings for place in finding.locations)
    return [] if is_named else [f"{'flagged elsewhere' if findings else 'SILENT'}: {entry['new']!r}"]


def harmless_misses(entry: Entry, cases: Path) -> list[str]:
    before, after = map(parse_text, edited(entry, cases)[:2])
    return alarms(after) or ["SILENT: the event changed"] * (after.event != before.event)


def score(path: Path, cases: Path, show_misses: bool) -> None:
    entries = tomllib.loads(path.read_text("utf-8"))
    measures: dict[str, tuple[str, Callable[[Entry], list[str]]]] = {
        "changed terms flagged": ("material", lambda entry: material_misses(entry, cases)),
        "with --strict": ("material", lambda entry: material_misses(entry, cases, strict=True)),
        "harmless edits ok": ("harmless", lambda entry: harmless_misses(entry, cases)),
        "sound notices right": ("sound", sound_misses),
    }
    for title, (sort, misses_of) in measures.items():
        if sort in entries and (sort == "sound" or cases.is_dir()):
            missed = {entry["name"]: misses for entry in entries[sort] if (misses := misses_of(entry))}
            silent = sum(misses[0].startswith("SILENT") for misses in missed.values())
            print(f"{path.stem}: {title}: {len(entries[sort]) - len(missed)} of {len(entries[sort])}, {silent} silent")
            for name, misses in missed.items() if show_misses else ():
                print("\n".join(f"    {name}: {miss}" for miss in misses))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sets", nargs="*", type=Path, default=sorted(SETS.glob("*.toml")))
    parser.add_argument("--cases", type=Path, default=SETS.parents[2] / "shared" / "cases")
    parser.add_argument("--misses", action="store_true", help="show each miss")
    arguments = parser.parse_args()
    for one in arguments.sets:
        score(one, arguments.cases, arguments.misses)
