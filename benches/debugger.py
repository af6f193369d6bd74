"""The real debugger at 160×48: its first screen, its way to the end, and its frames after that."""

import random
import re
import sys
import time

import inputs
from inputs import PARSESTEP
from measure import peak_megabytes, row, seconds, table
from terminal import Terminal

# The keys that open each further view. The tree, the grammar and the trace are open anyway.
VIEWS = ["", "f", "d", "m"]
SEEKS = 50


def place(terminal):
    return tuple(map(int, re.search(r"step (\d+)/(\d+)", terminal.line(0)).groups()))


def timed(terminal, key, step):
    """The time from a key to the end of the frame that shows `step`."""
    began = time.perf_counter()
    ended = terminal.frame(key)
    while place(terminal)[0] != step:
        ended = terminal.frame()
    return ended - began


def seek_and_step_back(terminal, dice):
    step = dice.randint(2, place(terminal)[1] - 1)
    terminal.press(f":goto {step}", quiet=0.02)
    return [timed(terminal, "\r", step), timed(terminal, "h", step - 1)]


def frames(terminal):
    """Its frame times, and those of a tiny input taken in turns with them."""
    dice, times, small_times = random.Random(1), [], []
    with Terminal([PARSESTEP, "json", "-e", '{"a": [1, 2, {}]}'], 160, 48) as small:
        for key in VIEWS:
            terminal.press(key)
            small.press(key)
            for _ in range(SEEKS):
                times += seek_and_step_back(terminal, dice)
                small_times += seek_and_step_back(small, dice)
    return times, small_times


def percentile(times, share):
    return sorted(times)[len(times) * share // 100]


table(
    "The debugger",
    *["shape", "first screen, ms", "end, to batch", "frame, median ms", "frame, p99 ms"],
    *["p99, to a tiny input", "peak MB", "to twice the input + 100 MB"],
)
for shape in sys.argv[1:] or [*inputs.SHAPES, *inputs.FAR]:
    arguments = inputs.arguments(shape)
    batch = seconds([PARSESTEP, "parse", *arguments], status=len(arguments) > 2 and shape not in inputs.FAR)
    with Terminal([PARSESTEP, *arguments], 160, 48) as terminal:
        ended = terminal.frame("G")
        while not re.search("accepted|recovered", terminal.line(-1)):
            ended = terminal.frame()
        (times, small), peak = frames(terminal), peak_megabytes(terminal.process.pid)
        row(
            shape,
            f"{terminal.first_frame * 1000:.0f}",
            f"{(ended - terminal.began) / batch:.1f}",
            f"{percentile(times, 50) * 1000:.1f}",
            f"{percentile(times, 99) * 1000:.1f}",
            f"{percentile(times, 99) / percentile(small, 99):.1f}",
            f"{peak:.0f}",
            f"{peak / (2 * inputs.megabytes(arguments) + 100):.2f}",
        )
