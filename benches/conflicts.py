"""Explaining conflicts, beside `bison -Wcounterexamples`.

The arguments are yacc files with conflicts. With none, it takes the cases of the tests.
"""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from inputs import PARSESTEP, WORK
from measure import row, table


def cases() -> list[Path]:
    listed = tomllib.loads(Path("tests/cases/faults/bottom-up.toml").read_text())["case"]
    texts = {WORK / case["file"]: case["text"] for case in listed if case["file"].endswith(".y")}
    for path, text in texts.items():
        path.write_text(text)
    return list(texts)


def spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], folder: str) -> tuple[str, float]:
    """All that a command prints, and the processor time that it takes."""
    before = spent()
    environment = {**os.environ, "LC_ALL": "C"}
    ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    return (ran.stdout or ran.stderr).decode(errors="replace"), spent() - before


def ambiguous_cells(report: str) -> int:
    """The cells for which bison's report has one example with two derivations."""
    cells = set()
    for state, section in enumerate(re.split(r"^State \d+$", report, flags=re.MULTILINE)):
        for tokens, example in re.findall(r"conflict on tokens? (.*):\n(?:.*\n)*? *(First example|Example):", section):
            cells |= {(state, token) for token in tokens.split(", ") if example == "Example"}
    return len(cells)


def measured(path: Path) -> list[float]:
    """The figures of one row."""
    with tempfile.TemporaryDirectory() as folder:
        file = str(path.resolve())
        check = [str(Path(PARSESTEP).resolve()), "check", file, "--parser", "lalr"]
        conflicts = json.loads(run([*check, "--json"], folder)[0])["lr"]["conflicts"]
        ours = run(check, folder)[1]
        Path(folder, "in.y").write_bytes(path.read_bytes())
        bison = ["bison", "-Wnone", "--report=counterexamples", "--report-file=report", "in.y"]
        theirs = run(bison, folder)[1]
        unifying = ambiguous_cells(Path(folder, "report").read_text(errors="replace"))
    shown = sum(bool(conflict["sentences"]) for conflict in conflicts)
    ambiguous = sum(conflict["cause"] == "ambiguous" for conflict in conflicts)
    return [len(conflicts), shown, ambiguous, ours, unifying, theirs]


table(
    "Explaining conflicts",
    *["grammar", "cells", "with an example", "shown ambiguous", "seconds"],
    *["shown ambiguous by bison", "bison's seconds"],
)
rows = []
for grammar in [Path(name) for name in sys.argv[1:]] or cases():
    rows.append(measured(grammar))
    row(grammar, *(f"{round(figure, 2):g}" for figure in rows[-1]))
totals = [sum(column) for column in zip(*rows, strict=True)]
row("all", *(f"{round(figure, 2):g}" for figure in totals))
print(f"\nparsestep took {totals[3] / totals[5]:.3f} of bison's time.")
