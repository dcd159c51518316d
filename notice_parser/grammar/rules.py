"""A grammar in memory: rules, the fragments they are built from, and lists of words."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import regex

from notice_parser import limits
from notice_parser.findings import Unreadable

Pattern = regex.Pattern[str]
Match = regex.Match[str]

_REFERENCE = re.compile(r"(?<!\\[pPN])(?<!\\)\{([a-z_][a-z_0-9]*)\}")
_LONGEST_PATTERN = 200_000
_SHORT = 10_000  # characters


class GrammarError(ValueError):
    """A grammar file is broken. The message names the file, the rule and the cause."""


def compile_pattern(source: str, where: str) -> Pattern:
    """Text is matched in lower case, which is fast. A pattern with capitals is made to ignore case."""
    capitals = re.search(r"(?<!\\)(?<!\(\?)[A-Z]", source)
    try:
        return regex.compile(source, regex.IGNORECASE if capitals else 0)
    except (regex.error, RecursionError) as error:
        raise GrammarError(f"{where}: the pattern is no regular expression: {getattr(error, 'msg', error)}") from None


@dataclass(eq=False)
class Rule:
    name: str
    file: str
    sections: list[str]
    source: str  # with its fragments filled in
    example: str
    reads: dict[str, str]
    cues: list[str]
    reach: int
    unread: str | None
    lines: bool
    unless: str | None

    def __str__(self) -> str:
        return f"{self.file}, rule '{self.name}'"

    @cached_property
    def facts(self) -> list[str]:
        return list(dict.fromkeys(re.findall(r"(?<!\\)\(\?P?<(\w+)>", self.source)))

    @cached_property
    def pattern(self) -> Pattern:
        """Compiled on first use: most notices need few of the rules, and compiling is slow."""
        return compile_pattern(self.source, str(self))


@dataclass(eq=False)
class Grammar:
    fragments: dict[str, str] = field(default_factory=dict)
    words: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    rules: dict[str, list[Rule]] = field(default_factory=dict)  # by section, in the order they run
    digest: str = ""  # of the files that it was made from
    has_own: bool = False  # a user's files are part of it

    def matches(self, pattern: Pattern, text: str, who: object) -> list[Match]:
        """`finditer`, with a deadline. That slows it by a third, so the built-in rules go without on a short text."""
        timeout = limits.RULE_SECONDS if self.has_own or len(text) > _SHORT else None
        try:
            return list(pattern.finditer(text, timeout=timeout))
        except TimeoutError:
            message = f"Matching {who} took longer than the limit of {limits.RULE_SECONDS:g} seconds."
            raise Unreadable("limit-exceeded", message) from None

    def expand(self, source: str, where: str, trail: tuple[str, ...] = ()) -> str:
        """A pattern on one line, with each `{name}` replaced by that fragment or list of words."""

        def fill(reference: re.Match[str]) -> str:
            name = reference[1]
            if name in trail:
                raise GrammarError(f"{where}: the fragment {{{name}}} refers to itself")
            if name in self.words:
                spellings = (one for some in self.words[name].values() for one in some)
                body = "|".join(sorted(spellings, key=len, reverse=True))
            elif name in self.fragments:
                body = self.fragments[name]
            else:
                raise GrammarError(f"{where}: there is no fragment {{{name}}}")
            return f"(?:{self.expand(body, where, (*trail, name))})"

        source = _REFERENCE.sub(fill, "".join(line.strip() for line in source.splitlines()))
        if len(source) > _LONGEST_PATTERN:
            raise GrammarError(f"{where}: the pattern grows past {_LONGEST_PATTERN:,} characters")
        return source

    @lru_cache(maxsize=256)  # noqa: B019 - grammars live as long as the process
    def pattern(self, source: str) -> Pattern:
        """A pattern of the program's own that is built from the grammar's fragments."""
        return compile_pattern(self.expand(source, "the fragments"), "the fragments")

    @lru_cache(maxsize=4096)  # noqa: B019
    def meaning(self, words: str, spelling: str) -> str | None:
        """The key under which `[words.<words>]` lists this spelling."""
        keys, pattern = self._lookup(words)
        found = self.matches(pattern, spelling, f"[words.{words}]")
        return keys[int(str(found[0].lastgroup)[1:])] if found else None

    @lru_cache(maxsize=64)  # noqa: B019
    def _lookup(self, words: str) -> tuple[list[str], Pattern]:
        groups = (f"(?P<_{i}>{'|'.join(some)})" for i, some in enumerate(self.words[words].values()))
        return list(self.words[words]), self.pattern(rf"\A(?:{'|'.join(groups)})\Z")
