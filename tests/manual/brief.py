"""Runs a program for a few CPU seconds at most, so that a busy machine changes no outcome."""

import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path

#: The seconds on the clock after which a program is taken to hang.
PATIENCE = 300


def run(command: list[str], settings: dict[str, str], seconds: float) -> int | None:
    """The exit status, or None if the program was still at work."""
    with subprocess.Popen(command, env=settings, start_new_session=True) as child:
        start = time.monotonic()
        while time.monotonic() < start + PATIENCE and cpu_seconds(child.pid) < seconds:
            with contextlib.suppress(subprocess.TimeoutExpired):
                return child.wait(0.1)
        os.killpg(child.pid, signal.SIGTERM)
        return None if time.monotonic() < start + PATIENCE else -signal.SIGTERM


def cpu_seconds(root: int) -> float:
    """The time that a process and its descendants have used."""
    children: dict[int, list[int]] = {}
    ticks: dict[int, int] = {}
    for process in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with contextlib.suppress(OSError, IndexError):
            fields = Path(f"/proc/{process}/stat").read_bytes().rpartition(b")")[2].split()
            children.setdefault(int(fields[1]), []).append(process)
            ticks[process] = sum(map(int, fields[11:15]))
    family = [root]
    for process in family:
        family.extend(children.get(process, []))
    return sum(ticks.get(process, 0) for process in family) / os.sysconf("SC_CLK_TCK")
