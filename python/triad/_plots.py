"""Drawings on Matplotlib's axes. Each takes the current axes by default, and returns those that it drew on."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._errors import InputError

if TYPE_CHECKING:
    from ._fields import Field

# The palette and the marks are those of the program's own figures.
COLOURS = {"steady": "#0072b2", "travelling": "#d55e00", "periodic": "#009e73",
           "fold": "#0072b2", "pitchfork": "#d55e00", "hopf": "#009e73"}
MARKERS = {"fold": "o", "pitchfork": "s", "transcritical": "D", "hopf": "^", "other": "x", "cycle_fold": "o", "period_doubling": "s",
           "torus": "^", "cusp": "D", "bogdanov_takens": "s", "bautin": "^", "zero_hopf": "o", "double_hopf": "v", "extremum": "o"}
HOLLOW = {"cycle_fold", "period_doubling", "torus", "extremum"}


def axes_or_current(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        pyplot = importlib.import_module("matplotlib.pyplot")
    except ImportError as missing:
        raise ImportError("drawing needs Matplotlib, which is not installed") from missing
    return pyplot.gca()


def labelled(ax: Any, x: str, y: str) -> Any:
    """Also adds a legend, with each entry once."""
    ax.set(xlabel=x, ylabel=y)
    entries = {label: handle for handle, label in zip(*ax.get_legend_handles_labels())}
    if len(entries) > 1:
        ax.legend(entries.values(), entries.keys(), fontsize="small")
    return ax


def mark(ax: Any, x: Sequence[float], y: Sequence[float], kind: str) -> None:
    ax.plot(x, y, MARKERS[kind], color="black", markerfacecolor="white" if kind in HOLLOW else "black", markersize=5,
            label=kind.replace("_", " "))


def plot_field(self: Field, name: str | None = None, ax: Any = None, time: float = 0, plane: str = "xy", **style: Any) -> Any:
    """Draws one column of `sample`: by default the first field, or a plane flow's vorticity.

    In 3D it draws the plane "xy" at z = 0, "zy" at x = 0, or "xz" at the middle of y.
    """
    directions = self.domain.components
    if plane not in ("xy", "zy", "xz")[:3 if directions == 3 else 1]:
        raise InputError(f"this field has no plane '{plane}'")
    grid = self.sample([257 if directions == 1 else 129 if axis in plane else 3 for axis in "xyz"[:directions]], time)
    columns = list(grid.dtype.names or ())
    name = name or ("vorticity_z" if directions == 2 and "vorticity_z" in columns else columns[3])
    if name not in columns:
        raise InputError(f"the field has no '{name}', only {', '.join(columns[3:])}")
    label = f"real part of {name}" if f"{name}_im" in columns else name
    if directions == 3:
        grid = grid[0] if plane == "xy" else grid[:, :, 0] if plane == "zy" else grid[:, 1]
    x, y = (grid[columns["xyz".index(axis)]] for axis in plane)
    ax = axes_or_current(ax)
    if directions == 1:
        along_y = np.ptp(x) == 0
        ax.plot((y if along_y else x).ravel(), grid[name].ravel(), **style)
        return labelled(ax, "y" if along_y else "x", label)
    largest = np.abs(grid[name]).max() or 1
    mesh = ax.pcolormesh(x, y, grid[name], **{"shading": "gouraud", "cmap": "RdBu_r", "vmin": -largest, "vmax": largest, **style})
    ax.figure.colorbar(mesh, cax=ax.inset_axes([1.02, 0, 0.03, 1]), label=label)
    ax.set_aspect("equal")
    return labelled(ax, plane[0], plane[1])


def plot_state(self: _core.SteadyState, name: str | None = None, ax: Any = None, **style: Any) -> Any:
    """Draws its field."""
    return self.field().plot(name, ax, **style)


def plot_result(self: _core.Result, position: int = 0, name: str | None = None, ax: Any = None, **style: Any) -> Any:
    """Draws the field of one solution. A system has no field, so its real solutions are drawn in its first two variables."""
    if self.domain.flow != "system":
        return self.field(position).plot(name, ax, **style)
    ax = axes_or_current(ax)
    names = [*self.unknowns, ""]
    points = np.array([[*solution.state, 0][:2] for solution in self.solutions if solution.real]).reshape(-1, 2)
    ax.plot(*points.T, "o", **style)
    return labelled(ax, names[0], names[1])


def plot_stability(self: _core.Stability, ax: Any = None, **style: Any) -> Any:
    """Draws the eigenvalues."""
    ax = axes_or_current(ax)
    ax.axvline(0, color="grey", linewidth=0.5)
    ax.plot(self.eigenvalues.real, self.eigenvalues.imag, ".", **style)
    return labelled(ax, "growth rate", "frequency")


def plot_refinement(self: _core.Refinement, ax: Any = None) -> Any:
    """Draws the residual of each state against the number of unknowns."""
    ax = axes_or_current(ax)
    for state in self.states:
        levels = [level for level in state.levels if level.found and level.residual]
        ax.loglog([level.unknowns for level in levels], [level.residual for level in levels], ".-", label=f"solution {state.solutions[0]}")
    return labelled(ax, "unknowns", "residual")


def plot_diagram(self: _core.Bifurcations, ax: Any = None) -> Any:
    """Draws the branches, dashed where they are unstable, and the events."""
    ax = axes_or_current(ax)
    labels = self.branches
    for number, curve in enumerate(self.curves):
        kind = labels[number].kind if number < len(labels) else "steady"
        x, y, unstable = curve.parameter, curve.measure, curve.unstable > 0
        for is_unstable, run in groupby(range(len(curve)), key=lambda j: bool(unstable[j])):
            points = list(run)
            part = slice(points[0], points[-1] + 2)
            ax.plot(x[part], y[part], "--" if is_unstable else "-", color=COLOURS[kind], linewidth=1 if is_unstable else 2,
                    label=f"{kind}, unstable" if is_unstable else kind)
    for event in self.events:
        mark(ax, [event.value] * len(event.measures), list(event.measures), event.kind)
    return labelled(ax, self.range.name, _core._measure_name(self))


def plot_loci(self: _core.Bifurcations, ax: Any = None) -> Any:
    """Draws the loci in the plane of both parameters, and their special points."""
    if self.second is None:
        raise InputError("this diagram has no second parameter")
    ax = axes_or_current(ax)
    for locus in self.loci:
        ax.plot(*locus.points.T, color=COLOURS[locus.kind], label=locus.kind)
    for point in self.special:
        mark(ax, point.values[:1], point.values[1:], point.kind)
    return labelled(ax, self.range.name, self.second.name)


def plot_sweep(self: _core.Sweep, ax: Any = None) -> Any:
    """Draws its diagram."""
    return plot_diagram(self.diagram, ax)


def plot_series(self: _core.TimeSeries, *names: str, ax: Any = None, **style: Any) -> Any:
    """Draws these quantities against time: by default the first three."""
    ax = axes_or_current(ax)
    shown = names or self.names[:3]
    for name in shown:
        ax.plot(self.times, self[name], **{"label": name, **style})
    return labelled(ax, "t", ", ".join(shown))


def plot_simulation(self: _core.Simulation, *names: str, ax: Any = None, **style: Any) -> Any:
    """Draws its series."""
    return plot_series(self.series, *names, ax=ax, **style)


def plot_orbit(self: _core.Orbit, x: str | None = None, y: str | None = None, ax: Any = None, **style: Any) -> Any:
    """Draws one quantity of its path against another: by default the first two."""
    ax = axes_or_current(ax)
    x, y = x or self.path.names[0], y or self.path.names[:2][-1]
    ax.plot(self.path[x], self.path[y], **style)
    return labelled(ax, x, y)


def plot_orbits(self: _core.Orbits, x: str | None = None, y: str | None = None, ax: Any = None, **style: Any) -> Any:
    """Draws every orbit."""
    ax = axes_or_current(ax)
    for orbit in self.orbits:
        plot_orbit(orbit, x, y, ax, **style)
    return ax
