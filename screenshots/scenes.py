"""What each picture shows: the arguments, the terminal's size, and the keys pressed."""

from PIL import Image

from camera import DARK, LIGHT, draw
from terminal import Terminal

PARSESTEP = "target/release/parsestep"
SMALL, MEDIUM, LARGE = (80, 24), (124, 30), (160, 48)
PROGRAM = "var n;\nbegin\n  n := 3;\n  while n > 0 do n := n - 1\nend."

SCENES = {
    "stepping": (["url", "-e", "http://w.c?s/a+b"], MEDIUM, "e3l", DARK),
    "program": (["tests/programs/course.txt", "tests/programs/sort.txt"], (150, 40), "e", DARK),
    "why": (["expr", "-e", "(a) * b"], SMALL, ":why Term' )\r", LIGHT),
    "lexer-recovery": (["url", "-e", "http:/example.com"], SMALL, "2el", DARK),
    "repair": (["json", "-e", '["a": 1, "b": 2}'], (100, 32), "6e", DARK),
    "conflict": (["dangling-else"], MEDIUM, ":break conflict\rc", LIGHT),
    "bottom-up": (["calculator", "-e", "1 + * 2; 3;"], MEDIUM, "e", DARK),
    "source": (["tests/programs/Tasks.g4", "tests/programs/build.tasks"], (150, 40), ":goto 4:24\rsl", LIGHT),
    "automaton": (["automaton", "(a|b)*abb", "-e", "aabb"], SMALL, "nnnnlll", DARK),
    "tree": (["pl0", "-e", PROGRAM], LARGE, "f:goto 4:11\rsll", DARK),
}

for name, (arguments, size, keys, theme) in SCENES.items():
    with Terminal([PARSESTEP, *arguments], *size) as terminal:
        terminal.press(keys)
        draw(terminal.screen, theme).save(f"screenshots/{name}.png", optimize=True)

# The third part of the tour, a command a frame.
with Terminal([PARSESTEP, "replay", "grammars/url-tour.jsonl"], *SMALL) as terminal:
    terminal.press("g")
    frames = []
    for _ in range(60):
        terminal.press("l")
        if "3 of 4" in terminal.text() or frames:
            frames.append(draw(terminal.screen, DARK).quantize(256, Image.Quantize.FASTOCTREE))
            if "has recovered" in terminal.text():
                break
    waits = [1600] * (len(frames) - 1) + [3000]
    frames[0].save("screenshots/replay.gif", save_all=True, append_images=frames[1:], duration=waits, loop=0)
