"""Wall time and peak memory of one whole process."""

import os
import select
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    timed_out: bool
    failed: bool

    @property
    def finished(self) -> bool:
        return not self.timed_out and not self.failed

    def ratio_to(self, other: "Run") -> str:
        return "" if self.failed else f"{'over ' if self.timed_out else ''}{self.seconds / other.seconds:.1f}"

    def __str__(self) -> str:
        if self.timed_out:
            return f"time-out at {self.seconds:.0f} s"
        return "failed" if self.failed else f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def run_once(command: Command, limit: float) -> Run:
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Otherwise a child starts with this process's peak memory.
    with tempfile.TemporaryDirectory() as folder, open(Path(folder) / "output", "w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL,
                                   start_new_session=True)
        handle = os.pidfd_open(process.pid)
        try:
            timed_out = not select.select([handle], [], [], limit)[0]
            seconds = time.perf_counter() - start
        finally:
            os.close(handle)
            os.killpg(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, output.read(), timed_out, not timed_out and status != 0)


def measure(command: Command, limit: float, repeat_below: float = 0) -> Run:
    """The median of three runs if the first takes less than `repeat_below` seconds."""
    first = run_once(command, limit)
    if not first.finished or first.seconds >= repeat_below:
        return first
    return replace(first, seconds=statistics.median([first.seconds, *(run_once(command, limit).seconds for _ in range(2))]))
