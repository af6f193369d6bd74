"""Runs a full-screen program in a pseudo-terminal, and keeps its screen."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time

import pyte

# A frame ends by hiding the cursor, or by showing it and putting it in its place.
FRAME_ENDS = (b"\x1b[?25l", b"\x1b[?25h")


class Terminal:
    def __init__(self, command, columns, rows):
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        began = time.perf_counter()
        self.process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env={**environment, "TERM": "xterm-256color"},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)
        self.began, self.first_frame = began, self.frame() - began

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def frame(self, keys=""):
        """Sends keys, reads to the end of a frame, and says when that was."""
        os.write(self.master, keys.encode())
        output = b""
        while not any(end in output for end in FRAME_ENDS):
            if not select.select([self.master], [], [], 60)[0]:
                raise SystemExit("nothing was drawn:\n" + self.text())
            output += os.read(self.master, 1 << 16)
        ended = time.perf_counter()
        self.stream.feed(output)
        return ended

    def press(self, keys, quiet=0.15):
        """Sends keys, and reads until nothing more comes."""
        os.write(self.master, keys.encode())
        while select.select([self.master], [], [], quiet)[0]:
            self.stream.feed(os.read(self.master, 1 << 16))

    def line(self, row):
        cells = self.screen.buffer[row % self.screen.lines]
        return "".join(cells[column].data for column in range(self.screen.columns))

    def text(self):
        return "\n".join(self.line(row) for row in range(self.screen.lines))
