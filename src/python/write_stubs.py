"""Prints triad/_core.pyi. The bindings put each signature, with its types, at the top of its docstring."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from triad import _core

HEADER = """\
# scripts/update-stubs writes this file from the bindings in src/python.
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsInt, overload

from numpy import complex128, float64
from numpy.typing import ArrayLike, NDArray

from ._curves import Curve
from ._fields import Field
from ._numbers import Complex, Gaussian, ParameterRange, Real

_Floats = NDArray[float64]
_Number = SupportsFloat | str

__version__: str
"""
WIDTH = 140
SPECIAL_METHODS = {"__init__", "__getitem__"}


def quoted(text: str) -> list[str]:
    return textwrap.wrap(f'"""{" ".join(text.split())}"""', WIDTH - 12)


def indented(lines: Iterator[str] | list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def definition(signature: str, doc: str) -> list[str]:
    signature = re.sub(r"\b(Floats|Number)\b", r"_\1", signature)
    # Lines break only before a parameter.
    parts = re.split(r"(?<=,) (?=\w+:)", f"def {signature}:")
    lines = [parts[0]]
    for part in parts[1:]:
        if len(lines[-1]) + len(part) < WIDTH - 8:
            lines[-1] += f" {part}"
        else:
            lines.append(f"        {part}")
    return lines + indented(quoted(doc)) if doc.strip() else [*lines[:-1], f"{lines[-1]} ..."]


def function_stub(name: str, function: Any) -> Iterator[str]:
    if inspect.isfunction(function):
        signature = re.sub(r"(: |-> )'([^']*)'", r"\1\2", str(inspect.signature(function)))
        yield from definition(name + re.sub(r"^\(self: [\w.]+", "(self", signature).replace("np.", ""), function.__doc__ or "")
        return
    signatures, _, doc = function.__doc__.partition("\n\n")
    forms = signatures.splitlines()
    for form in forms:
        yield from ["@overload"] * (len(forms) > 1) + definition(form, doc if form == forms[0] else "")


def class_stub(kind: type) -> Iterator[str]:
    yield from quoted(kind.__doc__ or "")
    for name, member in vars(kind).items():
        if isinstance(member, property):
            yield from ["@property", *definition(f"{name}(self) -> {member.__doc__}", "")]
        elif not name.startswith("_") or (name in SPECIAL_METHODS and "Initialize self" not in member.__doc__):
            yield from function_stub(name, getattr(kind, name))


def main() -> None:
    print(HEADER, end="")
    for name, member in vars(_core).items():
        if isinstance(member, type):
            print("", f"class {name}:", *indented(class_stub(member)), sep="\n")
        elif not name.startswith("__"):
            print("", *function_stub(name, member), sep="\n")


main()
