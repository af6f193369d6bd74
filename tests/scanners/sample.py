"""A lexer with each thing that parsestep follows. It prints the tokens of the files that it is given."""

import sys
from pathlib import Path

from ply import lex

reserved = {"if": "IF", "let": "LET"}
tokens = ["NAME", "CALL", "NUM", "DOT", "DOTS", "TEXT", "TAG", "HEX", "LESS", *reserved.values()]
literals = "()+-"
states = (("note", "exclusive"), ("tags", "inclusive"))
digit = r"[0-9]"

t_ignore = " \n"
t_ignore_LINE = r"//.*"
t_DOT = r"\."
t_DOTS = r"\. \."  # The longer pattern is tried first, and its spaces do not count.
t_TEXT = r'"(.|\n)*?"'
t_note_ignore = ""


@lex.TOKEN(digit + "+" + r"|0x" + digit)
def t_NUM(t):
    return t


def t_HEX(t):
    r"x\d\b"
    return t


def t_CALL(t):
    r"[a-z]+(?=\()"
    return t


def t_NAME(t):
    r"[^\W\d]+"
    t.type = reserved.get(t.value.lower(), "NAME")
    return t


def t_ANY_open(t):
    r"\(\*"
    t.lexer.push_state("note")


def t_note_close(t):
    r"\*\)"
    t.lexer.pop_state()


def t_LESS(t):
    r"<"
    t.lexer.begin("tags")
    return t


def t_tags_TAG(t):
    r"[a-z]"
    return t


def t_tags_end(t):
    r">"
    t.lexer.begin("INITIAL")


def t_ANY_error(t):
    t.lexer.skip(1)


if __name__ == "__main__":
    for file in sys.argv[1:]:
        lexer = lex.lex()
        lexer.input(Path(file).read_text(encoding="utf-8"))
        print("".join(f"{token.type}\1{token.value}\2" for token in lexer), end="\3")
