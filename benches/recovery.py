"""How each parser mode does on random sentences with tokens inserted, deleted or replaced."""

import json
import random
import subprocess

import sentences
from inputs import PARSESTEP
from measure import row, table

INPUTS = 1000
LANGUAGES = {
    "json": (sentences.json_document, sentences.JSON_TOKENS),
    "pl0": (sentences.pl0_program, sentences.PL0_TOKENS),
}


def compare(grammar, tokens, parser):
    """The outcome under each parser mode."""
    command = [PARSESTEP, "compare", grammar, "--parser", parser, "--json", "-e", " ".join(tokens)]
    lines = subprocess.run(command, capture_output=True, encoding="utf-8").stdout.splitlines()
    return {outcome["syn"]: outcome for outcome in map(json.loads, lines) if outcome["lex"] == "off"}


def is_sentence(grammar, tokens):
    command = [PARSESTEP, "parse", grammar, "-e", " ".join(tokens)]
    return subprocess.run(command, capture_output=True).returncode == 0


def damaged(dice, grammar, count):
    """A sentence with `count` edits at distinct places, each of which alone is an error."""
    make, alphabet = LANGUAGES[grammar]
    tokens = []
    while len(tokens) < 5 * count:
        tokens = make(dice)
    if not is_sentence(grammar, tokens):
        raise SystemExit(f"no sentence of {grammar}: {tokens}")
    edits = {}
    while len(edits) < count:
        at, new = dice.randrange(len(tokens)), dice.choice(alphabet)
        edit = dice.choice([[new, tokens[at]], [], [new]])
        if not is_sentence(grammar, tokens[:at] + edit + tokens[at + 1 :]):
            edits[at] = edit
    return [token for at, old in enumerate(tokens) for token in edits.get(at, [old])]


table(
    f"Recovery, on {INPUTS} inputs each",
    *["grammar", "parser", "errors put in", "mode", "completed", "completed, with as many errors"],
    *["with more", "tokens lost"],
)
for grammar in LANGUAGES:
    for parser, count in [("ll", 1), ("ll", 3), ("lalr", 1)]:
        dice = random.Random(1)
        comparisons = [compare(grammar, damaged(dice, grammar, count), parser) for _ in range(INPUTS)]
        for mode in ["panic", "phrase", "sync", "repair"]:
            outcomes = [comparison[mode] for comparison in comparisons]
            errors = [outcome["errors"] for outcome in outcomes if outcome["verdict"] != "rejected"]
            shares = [len(errors), errors.count(count), sum(found > count for found in errors)]
            lost = sum(outcome["tokens_lost"] for outcome in outcomes) / INPUTS
            row(grammar, parser, count, mode, *(f"{share / INPUTS:.1%}" for share in shares), f"{lost:.1f}")
