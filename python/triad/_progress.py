"""Shows the progress and the warnings of one call."""

from __future__ import annotations

import atexit
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING
from weakref import WeakSet

from ._errors import Notice

if TYPE_CHECKING:
    from ._core import Progress

QUIET_SECONDS = 2.0

running: WeakSet[Reporter] = WeakSet()
exiting = threading.Event()


@atexit.register
def end_calls() -> None:
    """Python would end a daemon thread in the midst of the library, which aborts the process."""
    exiting.set()
    while running:
        time.sleep(0.01)


# A child has none of its parent's other threads.
os.register_at_fork(after_in_child=running.clear)


def describe(progress: Progress) -> str:
    line = f"triad: {progress.stage}"
    if progress.total > 1:
        line += f": {progress.done}" if progress.done == progress.total else f": {progress.done} of {progress.total}"
    if progress.remaining is not None:
        line += f", {'about' if progress.total > 1 else 'at most'} {max(progress.remaining, 1):.0f} s left"
    return line


class Reporter:
    def __init__(self, progress: bool | Callable[[Progress], object]):
        self.progress = progress
        self.start = time.monotonic()
        self.due = QUIET_SECONDS
        self.width = 0
        self.notices: list[str] = []
        self.check_exit()
        running.add(self)

    def check_exit(self) -> None:
        if exiting.is_set() and threading.current_thread() is not threading.main_thread():
            raise SystemExit

    def __call__(self, report: Progress) -> None:
        if report.total == 0:
            self.notices.append(report.stage)
        elif callable(self.progress):
            self.progress(report)
        elif self.progress:
            self.show(report)

    def show(self, report: Progress) -> None:
        elapsed = time.monotonic() - self.start
        if elapsed < self.due or sys.stderr is None:
            return
        # A terminal or a notebook rewrites one line. A log gets ever fewer new ones.
        rewrites = sys.stderr.isatty() or "ipykernel" in sys.modules
        self.due = elapsed + (0.2 if rewrites else max(QUIET_SECONDS, elapsed / 4))
        line = describe(report)
        print(f"\r{line:{self.width}}" if rewrites else f"{line}\n", end="", file=sys.stderr, flush=True)
        self.width = len(line) if rewrites else 0

    def close(self) -> None:
        running.discard(self)
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)

    def finish(self, answer: object) -> None:
        # A refinement keeps its warnings in its start, and a sweep in its diagram.
        parts = [answer, *(getattr(answer, name, None) for name in ("start", "diagram"))]
        for text in dict.fromkeys(self.notices + [text for part in parts for text in getattr(part, "warnings", [])]):
            warnings.warn(text, Notice, stacklevel=3)
