"""Reads JSE corporate-action market notices, checks them, and emits canonical events."""

from notice_parser.adjust.book import Refusal
from notice_parser.adjust.positions import adjust_positions
from notice_parser.grammar.rules import GrammarError
from notice_parser.pipeline import parse_file, parse_text
from notice_parser.record import Record
from notice_parser.run.batch import parse_paths
from notice_parser.run.stored import load_records

__all__ = [
    "GrammarError",
    "Record",
    "Refusal",
    "adjust_positions",
    "load_records",
    "parse_file",
    "parse_paths",
    "parse_text",
]
