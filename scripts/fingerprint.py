"""Prints the fingerprints of a paragraph that every notice quotes, for a grammar's [quotations].

python scripts/fingerprint.py < paragraph.txt
"""

import sys
import textwrap

from notice_parser.grammar.load import load_grammar
from notice_parser.grammar.quotations import fingerprints
from notice_parser.grammar.sentences import read_sentences
from notice_parser.grammar.statements import Statements
from notice_parser.read.plain import read_text
from notice_parser.read.text import Text

if __name__ == "__main__":
    found = Statements(Text(read_text(sys.stdin.read())).tidy(), load_grammar())
    sentences = read_sentences(found, (0, len(found.text.printed)))
    prints = {fingerprint for sentence in sentences for fingerprint in fingerprints(sentence.wording.tokens)}
    print(textwrap.fill(" ".join(sorted(prints)), 118))
