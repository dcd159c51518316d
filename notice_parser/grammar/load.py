"""Loading and validating grammar files. docs/grammars.md describes their format."""

import difflib
import hashlib
import os
import re
import tomllib
from collections.abc import Collection
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from notice_parser.findings import Unreadable
from notice_parser.grammar.facts import FACTS, NEEDS, SECTIONS
from notice_parser.grammar.rules import Grammar, GrammarError, Rule, compile_pattern
from notice_parser.grammar.statements import Statements
from notice_parser.read.plain import decode, read_text
from notice_parser.read.text import Text
from notice_parser.record import EventType, InstrumentType, Market

FORMAT = 1

_PACKAGE = Path(__file__).parent.parent
# Inside the package once it is installed, and beside it in a checkout.
BUILT_IN = _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"

# The keys that a table may have, each with its type and the type of its items.
_Shape = dict[str, tuple[type, type | None]]
_FILE: _Shape = {"format": (int, None), "fragments": (dict, str), "words": (dict, dict), "rule": (list, dict)}
_RULE: _Shape = {
    **dict.fromkeys(("name", "pattern", "example", "unless", "unread"), (str, None)),
    **dict.fromkeys(("sections", "cues"), (list, str)),
    **dict.fromkeys(("lines", "disabled"), (bool, None)),
    "reach": (int, None),
    "reads": (dict, str),
}
_TYPE_NAMES = {int: "a whole number", str: "text", bool: "true or false", list: "a list", dict: "a table"}
# Lists of words whose keys end up in the record, as patterns. The other built-in lists take no new keys.
_KEYS = {
    **dict.fromkeys(("kind", "loose_kind"), "|".join(get_args(EventType))),
    **dict.fromkeys(("currency", "cent"), "[A-Z]{3}"),
    "instrument_type": "|".join(get_args(InstrumentType)),
    "market": "|".join(get_args(Market)),
    "numeral": r"\d{1,4}",
}


def load_grammar(folder: str | os.PathLike[str] | None = None) -> Grammar:
    """The built-in grammar, with the files of `folder` laid over it."""
    if folder is None:
        return _build(())
    files = sorted(Path(folder).glob("*.toml"))
    if not files:
        raise GrammarError(f"{folder}: {'no .toml file is there' if Path(folder).is_dir() else 'no such folder'}")
    return _build(tuple((str(file), _contents(file)) for file in files))


def _contents(file: Path) -> str:
    try:
        return decode(file.read_bytes())
    except OSError as error:
        raise GrammarError(f"{file}: {error.strerror}") from None


@lru_cache(maxsize=8)
def _build(own: tuple[tuple[str, str], ...]) -> Grammar:
    grammar = Grammar(has_own=bool(own))
    files = [(file.name, _contents(file)) for file in sorted(BUILT_IN.glob("*.toml"))]
    grammar.digest = hashlib.sha256(repr([text for _, text in (*files, *own)]).encode()).hexdigest()[:16]
    built_in = _add(files, grammar, False)
    added = _add(list(own), grammar, True)
    # A rule that replaces another takes its place in the order. New rules run first.
    entries = {name: entry for name, entry in added.items() if name not in built_in} | built_in | added
    for name, (file, entry) in added.items():
        if entry.get("disabled"):
            _one_of(name, built_in, f"{file}, rule '{name}'", "built-in rule")
    rules = [_rule(file, entry, grammar) for file, entry in entries.values() if not entry.get("disabled")]
    grammar.rules = {section: [rule for rule in rules if section in rule.sections] for section in SECTIONS}
    for rule in rules:
        if rule.name in added:  # the tests do this for the built-in rules
            try_example(rule, grammar)
    return grammar


def _add(files: list[tuple[str, str]], grammar: Grammar, own: bool) -> dict[str, tuple[str, dict[str, Any]]]:
    """Put the files' fragments and words in the grammar, and return their rules by name."""
    entries: dict[str, tuple[str, dict[str, Any]]] = {}
    pieces: list[tuple[str, str]] = []
    new_lists: dict[str, str] = {}
    closed = {name: "|".join(map(re.escape, keys)) for name, keys in grammar.words.items()} | _KEYS
    for file, contents in files:
        try:
            data = tomllib.loads(contents)
        except tomllib.TOMLDecodeError as error:
            raise GrammarError(f"{file}: this is not valid TOML: {error}") from None
        _check_shape(data, _FILE, file)
        if data.get("format", FORMAT) != FORMAT:
            raise GrammarError(f"{file}: this release reads format {FORMAT}, not format {data['format']}")
        for name, source in data.get("fragments", {}).items():
            if name in grammar.words:
                raise GrammarError(f"{file}, fragment '{name}': that is a list of words; use [words.{name}]")
            grammar.fragments[name] = source
            pieces.append((f"{{{name}}}", f"{file}, fragment '{name}'"))
        for name, words in data.get("words", {}).items():
            where = f"{file}, [words.{name}]"
            if own and name not in grammar.words:
                new_lists[name] = where
            _check_shape(words, dict.fromkeys(words, (list, str)), where)
            for key, spellings in words.items():
                if own and not re.fullmatch(closed.get(name, ".*"), key):
                    raise GrammarError(f"{where}: the key '{key}' is not one of {closed[name]}")
                grammar.words.setdefault(name, {}).setdefault(key, []).extend(spellings)
                pieces += ((spelling, where) for spelling in spellings)
        for number, entry in enumerate(data.get("rule", []), 1):
            where = f"{file}, rule '{entry['name']}'" if "name" in entry else f"{file}, rule {number}"
            _check_shape(entry, _RULE, where)
            for key in ["name"] if entry.get("disabled") else ["name", "sections", "pattern", "example"]:
                if not entry.get(key):
                    raise GrammarError(f"{where}: '{key}' is missing")
            if entry["name"] in entries:
                raise GrammarError(f"{where}: {entries[entry['name']][0]} has a rule of that name already")
            entries[entry["name"]] = file, entry
    for name, where in new_lists.items():  # one that nothing uses is a misspelt name
        if not any(f"{{{name}}}" in contents for _, contents in files):
            _one_of(name, grammar.words.keys() - new_lists.keys(), where, "list of words")
    for source, where in pieces if own else ():
        if compile_pattern(grammar.expand(source, where), where).groupindex:
            raise GrammarError(f"{where}: only a rule's own pattern may have named groups")
    return entries


def _check_shape(table: dict[str, Any], shape: _Shape, where: str) -> None:
    for key, value in table.items():
        _one_of(key, shape, where, "key")
        kind, item_kind = shape[key]
        if not isinstance(value, kind):
            raise GrammarError(f"{where}: '{key}' must be {_TYPE_NAMES[kind]}")
        items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        if item_kind and not all(isinstance(item, item_kind) for item in items):
            raise GrammarError(f"{where}: each item of '{key}' must be {_TYPE_NAMES[item_kind]}")


def _one_of(name: str, known: Collection[str], where: str, what: str) -> None:
    if name not in known:
        close = difflib.get_close_matches(name, known, 1)
        hint = f"Did you mean '{close[0]}'?" if close else "docs/grammars.md lists them."
        raise GrammarError(f"{where}: there is no {what} '{name}'. {hint}")


def _rule(file: str, entry: dict[str, Any], grammar: Grammar) -> Rule:
    where = f"{file}, rule '{entry['name']}'"
    rule = Rule(
        name=entry["name"],
        file=file,
        sections=entry["sections"],
        source=grammar.expand(entry["pattern"], where),
        example=entry["example"],
        reads=entry.get("reads", {}),
        cues=[cue.lower() for cue in entry.get("cues", [])],
        reach=entry.get("reach", 0),
        unread=entry.get("unread"),
        lines=entry.get("lines", False),
        unless=entry.get("unless"),
    )
    if rule.unread:
        _one_of(rule.unread, grammar.fragments, where, "fragment")
    if rule.reach < 0 or (rule.reach and not rule.cues) or "" in rule.cues:
        raise GrammarError(f"{where}: 'reach' must be above zero, and needs 'cues' that are not empty")
    for section in rule.sections:
        _one_of(section, SECTIONS, where, "section")
    for fact in filter(None, [*rule.facts, *rule.reads, rule.unless]):
        _one_of(fact, FACTS, where, "fact")
    for fact in rule.facts:
        if NEEDS.get(fact, fact) not in rule.facts:
            raise GrammarError(f"{where}: a rule that states '{fact}' must state '{NEEDS[fact]}' too")
    return rule


def try_example(rule: Rule, grammar: Grammar) -> None:
    """Raise unless the rule compiles, matches its example, and reads from it what it says it does."""
    _ = rule.pattern
    try:
        text = Text(read_text(rule.example)).tidy()
        found = Statements(text, grammar)
        found.scan(rule.sections[0], (0, len(text.printed)), [rule])
    except Unreadable as error:
        raise GrammarError(f"{rule}: on its example: {error}") from None
    for statement in found.invalid:
        raise GrammarError(f"{rule}: in its example, '{text.quote(statement.span)}' {statement.value}")
    if not any(found.matched):
        raise GrammarError(f"{rule}: it does not match its own example")
    for fact, expected in rule.reads.items():
        if expected not in (values := [str(statement.value) for statement in found.of(fact)]):
            raise GrammarError(f"{rule}: its example gives {fact} = {values or 'nothing'}, not '{expected}'")
