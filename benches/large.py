"""Large grammars: how `check` and `fix` grow with them, and the debugger's frames on them.

Further arguments are one more grammar and its input, to take frames on.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable

from inputs import PARSESTEP, WORK
from measure import megabytes, row, seconds, table
from terminal import Terminal

RULES = 4900
# Each gives rule number i, of which the last is followed by one that is only x.
SHAPES: dict[str, Callable[[int], str]] = {
    "left-recursive": lambda i: f"R{i} -> R{i} a{i % 50} R{i + 1} | R{i + 1}",
    "common prefixes": lambda i: f"R{i} -> a R{i + 1} | a b{i} | x",
    "dense table": lambda i: f"R{i} -> R{i + 1} a | t{i}",
}
VIEWS = {"": "five panes", "!": "problems", "A": "DFA", "f": "descent", "y": "why"}
FRAMES = 60


def written(shape: str, rules: int) -> str:
    path = WORK / f"{shape.replace(' ', '-')}-{rules}.bnf"
    path.write_text("\n".join(map(SHAPES[shape], range(rules))) + f"\nR{rules} -> x\n")
    return str(path)


def timed(command: list[str]) -> float:
    status = subprocess.run(command, capture_output=True, check=False).returncode
    return float(seconds(command, 3, status))


def slowest_view(arguments: list[str]) -> tuple[str, float]:
    """The view whose median frame is slowest, stepping back and forth, and that frame."""
    medians = {}
    with Terminal([PARSESTEP, *arguments], 160, 48) as terminal:
        terminal.press("snl", quiet=1)
        for key, view in VIEWS.items():
            terminal.press(key, quiet=1)
            medians[view] = statistics.median(frame(terminal, "lh"[at % 2]) for at in range(FRAMES))
    return max(medians.items(), key=lambda view: view[1])


def frame(terminal: Terminal, key: str) -> float:
    began = time.perf_counter()
    return float(terminal.frame(key) - began)


table("Growth", "shape", "command", "ms", "to a tenth of the rules", "peak MB")
for name in SHAPES:
    for verb in ["check", "fix"]:
        large, small = ([PARSESTEP, verb, written(name, count)] for count in (RULES, RULES // 10))
        spent = timed(large)
        row(name, verb, f"{spent * 1000:.0f}", f"{spent / timed(small):.0f}", f"{megabytes(large):.0f}")

table("Frames", "grammar", "slowest view", "median ms", "to that of expr")
floor = slowest_view(["expr"])[1]
runs = {name: [written(name, RULES), "-e", "x", "-k", "1"] for name in SHAPES}
for name, run in {**runs, **({sys.argv[1]: sys.argv[1:]} if sys.argv[1:] else {})}.items():
    slowest, spent = slowest_view(run)
    row(name, slowest, f"{spent * 1000:.1f}", f"{spent / floor:.1f}")
