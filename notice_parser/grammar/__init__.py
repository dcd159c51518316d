"""Lines to sections to statements. The wording itself is data, in grammars/."""
