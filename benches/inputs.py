"""The large inputs, written once under target/bench."""

import random
from pathlib import Path

import sentences

WORK = Path("target/bench")
PARSESTEP = "target/release/parsestep"
MB = 1_000_000


def lines(line, size):
    """About `size` bytes of lines: 5 MB of random ones, over and over."""
    dice, made, length = random.Random(1), [], 0
    while length < min(size, 5 * MB):
        made.append(line(dice))
        length += len(made[-1].encode())
    return "".join(made) * max(1, size // (5 * MB))


def json_line(dice):
    return "".join(token + " " * (token in ",:") for token in sentences.json_document(dice, 3)) + ",\n"


def pl0_line(dice):
    text = " ".join(sentences.procedure(dice))
    return text.replace(" ; ", ";\n  ").replace("begin ", "begin\n  ").replace(" ,", ",") + "\n"


def sum_of(dice, depth):
    def factor():
        inner = (lambda: sum_of(dice, depth - 1)) if depth and dice.random() < 0.25 else None
        if inner:
            return dice.choice(["(%s)", "f(%s)", "-(%s)", "max(%s, n)"]) % inner()
        return dice.choice(["x", "total", "rate", "i", "2", "10", "365"])

    return factor() + "".join(f" {dice.choice('+-*/')} {factor()}" for _ in range(dice.randrange(4)))


def json(size):
    return "[\n" + lines(json_line, size) + "0]\n"


def errors(faulty):
    """100,000 records, each with one error."""
    return lambda size: "[\n" + ('{"id": 7, %s},\n' % faulty) * (size // 500) + "0]\n"


# Each is made for a scale, which is 50 MB for the figures in the docs.
SHAPES = {
    "json": json,
    "pl0": lambda size: lines(pl0_line, size) + "call main.\n",
    "nested": lambda size: "[" * (size // 50) + "]" * (size // 50),
    "flat": lambda size: "[" + "1," * (size // 50) + "1]",
    "one-line": lambda size: json(size).replace("\n", ""),
    "one-token": lambda size: '"' + "x" * (size // 5) + '"',
    "run-of-a": lambda size: "a" * (size // 50),
    "skip": errors('"size": %12'),
    "insert": errors('"done": tru'),
    "panic": errors('"size": : 12'),
    "phrase": errors('"size" 12'),
    "sync": errors('"size": , "n": 1'),
    "repair": errors('"items": [1 2]'),
}


# Grammars with conflicts: each with its input, its lookahead and the peer that has its language.
FAR = {
    "json-any": (json, "json.bnf", "any", "json"),
    "sums-any": (lambda size: lines(lambda dice: f"y = {sum_of(dice, 3)};\n", size), "sums.bnf", "any", "sums"),
    "json-k4": (json, "json-ll2.bnf", "4", "json"),
}


def arguments(shape, size=50 * MB):
    """The grammar, the file and the options that parse a shape."""
    path, grammar = WORK / f"{shape}-{size}.txt", "pl0" if shape == "pl0" else "json"
    if not path.exists():
        path.write_text((SHAPES.get(shape) or FAR[shape][0])(size), encoding="utf-8")
    if shape in FAR:
        return [f"benches/peers/{FAR[shape][1]}", str(path), "-k", FAR[shape][2]]
    if shape == "run-of-a":
        grammar = WORK / "run-of-a.bnf"
        grammar.write_text("%token a /a/\n%token ab /a*b/\nS -> a S | ab S | eps\n")
    stage = {"skip": "--lex", "insert": "--lex"}.get(shape, "--syn")
    is_mode = shape in ("skip", "insert", "panic", "phrase", "sync", "repair")
    return [str(grammar), str(path), *([stage, shape] if is_mode else [])]


def megabytes(arguments):
    return Path(arguments[1]).stat().st_size / MB
