"""A state as a function of place and time."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _plots
from ._errors import InputError


@dataclass(frozen=True, eq=False)
class Field:
    """A solution of a flow at any place and time. Coordinates are numbers or arrays, and are broadcast together.

    A vector has its three components along a last axis.
    """

    domain: _core.Domain
    solution: _core.Solution

    def __post_init__(self) -> None:
        _core._field_values(self, "velocity", 0, [])  # It refuses a solution that has no field.

    def _at(self, quantity: str, index: int, *coordinates: ArrayLike) -> NDArray[Any]:
        places = np.stack(np.broadcast_arrays(*coordinates), axis=-1)
        # Between short calls, Python can take a signal.
        pieces = 1 + places.size * max(len(self.solution.state), 100) // 10**7
        values = np.concatenate([_core._field_values(self, quantity, index, piece.ravel()) for piece in np.array_split(places.reshape(-1, 4), pieces)])
        shape = places.shape[:-1] + (() if quantity in ("value", "pressure") else (3,))
        return (values.real if self.solution.real else values).reshape(shape)

    def velocity(self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, t: ArrayLike = 0) -> NDArray[Any]:
        """The total velocity. Without a fluid, it is the first three fields."""
        return self._at("velocity", 0, x, y, z, t)

    def vorticity(self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, t: ArrayLike = 0) -> NDArray[Any]:
        """The curl of the velocity."""
        return self._at("vorticity", 0, x, y, z, t)

    def pressure(self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, t: ArrayLike = 0) -> NDArray[Any]:
        """The pressure of a fluid."""
        return self._at("pressure", 0, x, y, z, t)

    def derivative(self, axis: str, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, t: ArrayLike = 0) -> NDArray[Any]:
        """The derivative of the velocity along "t", "x", "y" or "z"."""
        return self._at("derivative", position_among(list("txyz"), axis), x, y, z, t)

    def value(self, field: str | int, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, t: ArrayLike = 0) -> NDArray[Any]:
        """One field of typed equations or one component of a velocity, by its name or its position."""
        index = position_among(self.domain.fields or list("uvw"), field) if isinstance(field, str) else field
        return self._at("value", index, x, y, z, t)

    def sample(self, points: int | Sequence[int] = 33, time: float = 0) -> NDArray[Any]:
        """A grid over a period or the channel, with both ends. It is indexed by z, y and x, and has the columns of `to_csv`."""
        grid: NDArray[Any] = np.load(io.BytesIO(_core.to_npy(self, points=points, time=time)))
        return grid

    plot = _plots.plot_field


def position_among(names: list[str], name: str) -> int:
    if name not in names:
        raise InputError(f"'{name}' is none of {', '.join(names)}")
    return names.index(name)


def field_of(self: _core.Result, position: int = 0) -> Field:
    """The field of one solution."""
    return Field(self.domain, self.solutions[position])


def field_of_state(self: _core.SteadyState) -> Field:
    """The field of its solution."""
    return Field(self.domain, self.solution)
