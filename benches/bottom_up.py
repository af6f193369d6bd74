"""The bottom-up engine beside bison: on a large input, and on a large grammar.

The arguments, if any, are a yacc file and an input for it. They take the place of a generated grammar.
"""

import random
import re
import statistics
import sys
import time

import inputs
from inputs import PARSESTEP, WORK
from measure import megabytes, race, row, table
from terminal import Terminal

SEEKS = 100
LEVELS = 300


def generated() -> list[str]:
    """A grammar with many levels of operators, and an input that uses each."""
    rules = "".join(f'e{i} : e{i} "o{i}" e{i + 1} | e{i + 1} ;\n' for i in range(LEVELS))
    grammar, text = WORK / "levels.y", WORK / "levels.txt"
    grammar.write_text(f"%%\n{rules}e{LEVELS} : 'x' | '(' e0 ')' ;\n")
    text.write_text("".join(f"x o{i} " for i in range(LEVELS)) + "x")
    return [str(grammar), str(text)]


def place(terminal: Terminal) -> list[int]:
    """The step that the header shows, and the last step."""
    found = re.search(r"step (\d+)/(\d+)", terminal.line(0))
    return [int(number) for number in found.groups()] if found else [0, 0]


def frame(terminal: Terminal, key: str, step: int) -> float:
    """The time from a key to the end of the frame that shows `step`."""
    began, ended = time.perf_counter(), terminal.frame(key)
    while place(terminal)[0] != step:
        ended = terminal.frame()
    return float(ended - began)


def debug(name: str, arguments: list[str]) -> None:
    """Goes to the end, and then seeks to random steps and takes one step back from each."""
    dice, times = random.Random(1), []
    with Terminal([PARSESTEP, *arguments], 160, 48) as terminal:
        while "step" not in terminal.line(0):
            terminal.first_frame = terminal.frame() - terminal.began
        terminal.frame("G")
        while "accepted" not in terminal.line(-1):
            terminal.frame()
        for _ in range(SEEKS):
            step = dice.randint(2, place(terminal)[1] - 1)
            terminal.press(f":goto {step}", quiet=0.02)
            times += [frame(terminal, "\r", step), frame(terminal, "h", step - 1)]
    figures = [terminal.first_frame, statistics.median(times), sorted(times)[len(times) * 99 // 100]]
    row(name, *(f"{seconds * 1000:.1f}" for seconds in figures))


def peer_files(language: str) -> list[str]:
    """The very files that the bison program is built from, and its input."""
    grammar, scanner = (f"benches/peers/{language}.{ending}" for ending in "yl")
    return [grammar, inputs.arguments(language)[1], "--scanner", scanner, "--parser", "lalr"]


table("Parsing under lalr", "input", "MB/s", "speed to flex + bison", "peak memory to input")
for peer in ["json", "pl0"]:
    files = peer_files(peer)
    command, size = [PARSESTEP, "parse", *files], inputs.megabytes(files)
    theirs, ours = race([WORK / f"bison-{peer}", files[1]], command, runs=11)
    row(f"{peer}, {size:.0f} MB", f"{size / ours:.0f}", f"{theirs / ours:.2f}", f"{megabytes(command) / size:.2f}")

large = sys.argv[1:] or generated()
table("Checking", "grammar", "bison, ms", "parsestep, ms", "speed to bison")
bison = ["bison", "-Wnone", "-o", WORK / "large.c", large[0]]
theirs, ours = race(bison, [PARSESTEP, "check", large[0], "--parser", "lalr"], runs=3)
row(large[0].rsplit("/")[-1], f"{theirs * 1000:.0f}", f"{ours * 1000:.0f}", f"{theirs / ours:.1f}")

table("The debugger", "grammar", "first screen, ms", "frame, median ms", "frame, p99 ms")
debug("json, 50 MB", peer_files("json"))
debug(large[0].rsplit("/")[-1], large)
