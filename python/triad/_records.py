"""How the library's structs load from pickles, and how they show themselves."""

from __future__ import annotations

import html
import reprlib
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core


def restore(kind: Any, members: Mapping[str, object]) -> Any:
    """Pickles name this function, so it stays here."""
    return kind._from_members(members)


def frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return MappingProxyType({key: frozen(entry) for key, entry in value.items()})
    return tuple(map(frozen, value)) if isinstance(value, list) else value


def are_equal(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    if isinstance(first, (list, tuple)) and isinstance(second, (list, tuple)):
        return len(first) == len(second) and all(map(are_equal, first, second))
    return bool(first == second)


def equals(self: Any, other: object) -> Any:
    if type(other) is not type(self):
        return NotImplemented
    return all(are_equal(getattr(self, name), getattr(other, name)) for name in self._stored if name != "locations")


def brief(self: Any) -> str:
    short = reprlib.Repr()
    short.maxstring = short.maxother = 80
    members = ((name, getattr(self, name)) for name in self._stored if name != "locations")
    shown = (f"{name}={short.repr(dict(value) if isinstance(value, Mapping) else value)}" for name, value in members if not is_empty(value))
    return f"{type(self).__name__}({', '.join(shown)})"


def is_empty(value: Any) -> bool:
    return value is None or (hasattr(value, "__len__") and len(value) == 0)


def as_text(self: Any) -> str:
    text = _core.write_equations(self, "text") if isinstance(self, _core.PolynomialSystem) else _core.to_text(self)
    return text.rstrip("\n")


def as_html(self: Any) -> str:
    diagram = self.diagram if isinstance(self, _core.Sweep) else self
    figure = _core.to_svg(diagram) if isinstance(diagram, _core.Bifurcations) else ""
    return f"{figure}<pre>{html.escape(as_text(self))}</pre>"


def to_json(self: Any) -> str:
    """What the program writes with --json."""
    return _core.write_equations(self, "json") if isinstance(self, _core.PolynomialSystem) else _core.to_json(self)


def row_of(self: _core.TimeSeries, name: str) -> NDArray[np.float64]:
    """The values of one quantity."""
    if name not in self.names:
        raise KeyError(f"the series has no '{name}', only {', '.join(self.names)}")
    row: NDArray[np.float64] = self.values[self.names.index(name)]
    return row


def polynomial_text(self: _core.Polynomial) -> str:
    return self.to_string()
