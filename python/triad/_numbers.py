"""The numbers that results hold."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple


class Gaussian(NamedTuple):
    """An exact complex number. One without an imaginary part is a Fraction instead."""

    real: Fraction
    imag: Fraction

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


class ParameterRange(NamedTuple):
    """A range of a parameter, with both ends."""

    name: str
    low: Fraction
    high: Fraction


class _Accuracy:
    error: float
    exact: Fraction | Gaussian | None
    re_digits: str
    im_digits: str

    def __init__(self, number: complex, error: float, exact: Fraction | Gaussian | None, re_digits: str, im_digits: str):
        self.error, self.exact, self.re_digits, self.im_digits = error, exact, re_digits, im_digits

    def __reduce__(self) -> tuple[Any, ...]:
        plain = float(self) if isinstance(self, float) else complex(self)  # type: ignore[call-overload]
        return type(self), (plain, self.error, self.exact, self.re_digits, self.im_digits)


class Real(_Accuracy, float):
    """A float with what is known of its accuracy. Arithmetic on it gives plain floats.

    `error` is a proved bound on its distance from the true value, and is infinite for a floating-point result.
    `exact` is the true value, if that is known to be rational. `re_digits` has the digits that were asked for.
    """

    def __new__(cls, number: float, *accuracy: object) -> Real:
        return float.__new__(cls, number)


class Complex(_Accuracy, complex):
    """A complex number with the same attributes as `Real`, and `im_digits`."""

    def __new__(cls, number: complex, *accuracy: object) -> Complex:
        return complex.__new__(cls, number)
