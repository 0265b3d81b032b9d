"""The exceptions. Their messages are those of the program."""

from __future__ import annotations

from typing import Any


class Error(Exception):
    """The base of everything that the library raises."""


class InputError(Error, ValueError):
    """The problem or the request is at fault. `line` counts from 1, and is 0 if no single line is."""

    def __init__(self, message: str, line: int = 0):
        super().__init__(message)
        self.line = line


class Unsaved(InputError):
    """The work was finished, but its checkpoint or its certificate could not be written. `answer` holds it."""

    def __init__(self, message: str, answer: Any = None):
        super().__init__(message)
        self.answer = answer


class BackendError(Error):
    """libsingular crashed or reported an error, or a library or the worker program is missing."""


class LimitError(Error):
    """The work stopped at a `limit`: time, memory or size. `partial` is what was known by then, or None."""

    def __init__(self, message: str, limit: str = "", partial: Any = None):
        super().__init__(message)
        self.limit = limit
        self.partial = partial


class Stopped(LimitError):
    """A `LimitError` whose `partial` is set."""


class Notice(UserWarning):
    """What the program prints as a warning."""
