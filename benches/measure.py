"""Times whole processes, and prints tables."""

import os
import statistics
import subprocess
import time

RUNS = 7


def seconds(command, runs=RUNS, status=0):
    """The median wall time."""
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        ended = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - began)
        if ended.returncode != status:
            raise SystemExit(f"{command} exited with {ended.returncode}")
    return statistics.median(times)


def race(*commands, runs=RUNS):
    """The median wall time of each, run in turns so that a busy spell slows all alike."""
    rounds = [[seconds(command, 1) for command in commands] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds)]


def peak_megabytes(pid):
    """The most memory that a running process has had. Its exit status would count ours too."""
    with open(f"/proc/{pid}/status") as status:
        return max((int(line.split()[1]) for line in status if "VmHWM" in line), default=0) * 1024e-6


def megabytes(command):
    """The peak memory of a whole run, as last seen before it ended."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while not os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
        peak = max(peak, peak_megabytes(process.pid))
    process.wait()
    return peak


def table(title, *header):
    print(f"\n{title}\n")
    row(*header)
    print("|---" * len(header) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
