"""The branches of a diagram as arrays."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ._core import CurvePoint


class Curve(list[CurvePoint]):
    """A list of points, with an array for each of their members. NaN stands for what a point lacks."""

    def _column(self, member: str) -> NDArray[np.float64]:
        return np.array([getattr(point, member) for point in self], dtype=float)

    @property
    def parameter(self) -> NDArray[np.float64]:
        return self._column("parameter")

    @property
    def measure(self) -> NDArray[np.float64]:
        return self._column("measure")

    @property
    def unstable(self) -> NDArray[np.float64]:
        return self._column("unstable")

    @property
    def residual(self) -> NDArray[np.float64]:
        return self._column("residual")

    @property
    def period(self) -> NDArray[np.float64]:
        return self._column("period")

    @property
    def least(self) -> NDArray[np.float64]:
        return self._column("least")

    @property
    def mean(self) -> NDArray[np.float64]:
        return self._column("mean")

    @property
    def state(self) -> NDArray[np.float64]:
        """It has a row for each point."""
        states = [point.state for point in self]
        table = np.full((len(states), max(map(len, states), default=0)), np.nan)
        for row, state in zip(table, states):
            row[:len(state)] = state
        return table
