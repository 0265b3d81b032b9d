"""Polynomials for SymPy, which is imported on first use."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from typing import Any

from . import _core
from ._errors import InputError


def polynomial_to_sympy(self: _core.Polynomial, symbols: Sequence[Any] | None = None) -> Any:
    """SymPy's Poly in the variables that occur. Symbols or strings may take the place of `names`."""
    sympy: Any = importlib.import_module("sympy")
    terms = self.terms
    names = [*(self.names if symbols is None else symbols)] or ["x0"]
    used = sorted({variable for powers in terms for variable, _ in powers}) or [0]
    if used[-1] >= len(names):
        raise InputError(f"the polynomial needs {used[-1] + 1} symbols")
    # No name is parsed, so that I, E and lambda are symbols like any other.
    variables = {j: sympy.Symbol(names[j]) if isinstance(names[j], str) else names[j] for j in used}
    coefficients = {tuple(dict(powers).get(j, 0) for j in used): sympy.Rational(value.real) + sympy.I * sympy.Rational(value.imag)
                    for powers, value in terms.items()}
    return sympy.Poly(coefficients or 0, *variables.values())


def expression(self: _core.Polynomial) -> Any:
    return polynomial_to_sympy(self).as_expr()


def system_to_sympy(self: _core.PolynomialSystem) -> list[Any]:
    """Each polynomial as SymPy's Poly."""
    converted = [polynomial_to_sympy(polynomial) for polynomial in self.polynomials]
    return [polynomial.set_modulus(self.characteristic) for polynomial in converted] if self.characteristic else converted
