"""Gives the library's classes the methods that are written in Python."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _core, _fields, _plots, _records, _symbolic

# The program prints these.
ANSWERS = (_core.Result, _core.SteadyState, _core.Refinement, _core.Bifurcations, _core.Sweep, _core.Verification, _core.Proofs,
           _core.Simulation, _core.Orbits, _core.Elimination, _core.PlaneSection, _core.PolynomialSystem, _core.Solvability,
           _core.Operators, _core.Quadrics)

METHODS: dict[type, dict[str, object]] = {
    _core.Result: {"field": _fields.field_of, "plot": _plots.plot_result},
    _core.SteadyState: {"field": _fields.field_of_state, "plot": _plots.plot_state},
    _core.Stability: {"plot": _plots.plot_stability},
    _core.Refinement: {"plot": _plots.plot_refinement},
    _core.Bifurcations: {"plot": _plots.plot_diagram, "plot_loci": _plots.plot_loci},
    _core.Sweep: {"plot": _plots.plot_sweep},
    _core.TimeSeries: {"__getitem__": _records.row_of, "plot": _plots.plot_series},
    _core.Simulation: {"plot": _plots.plot_simulation},
    _core.Orbit: {"plot": _plots.plot_orbit},
    _core.Orbits: {"plot": _plots.plot_orbits},
    _core.Polynomial: {"__repr__": _records.polynomial_text, "to_sympy": _symbolic.polynomial_to_sympy, "_sympy_": _symbolic.expression},
    _core.PolynomialSystem: {"to_sympy": _symbolic.system_to_sympy},
}


def attach() -> None:
    for kind in vars(_core).values():
        if not hasattr(kind, "_stored"):
            continue
        printed = {"__repr__": _records.as_text, "_repr_html_": _records.as_html, "to_json": _records.to_json}
        shared = printed if kind in ANSWERS else {"__repr__": _records.brief}
        for name, method in [*shared.items(), ("__eq__", _records.equals), ("__hash__", None), *METHODS.get(kind, {}).items()]:
            setattr(kind, name, method)


def picklable(name: str) -> Callable[..., Any]:
    """pybind11's own functions do not pickle, so a pool of processes could not take them."""
    bound = getattr(_core, name)

    def function(*arguments: object, **keywords: object) -> Any:
        return bound(*arguments, **keywords)

    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = "triad", bound.__doc__
    return function


def functions() -> dict[str, Callable[..., Any]]:
    return {name: picklable(name) for name, member in vars(_core).items() if not name.startswith("_") and not isinstance(member, type)}
