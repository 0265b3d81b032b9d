"""How each peer is asked for all solutions, on two threads where it can use them."""

import subprocess
from collections.abc import Callable
from pathlib import Path

from measure import Command

# Writes the equations in one of triad's formats.
Exporter = Callable[[str], str]


def exporter(triad: Path, problem: Path) -> Exporter:
    return lambda form: subprocess.check_output([triad, "equations", problem, "--format", form], text=True)


def saved(file: Path, text: str) -> Path:
    file.write_text(text)
    return file


def msolve(export: Exporter, folder: Path) -> Command:
    return ["msolve", "-t", "2", "-f", saved(folder / "input.ms", export("msolve"))]


def phc(export: Exporter, folder: Path) -> Command:
    # It appends its solutions to the input, so each run gets a copy.
    return ["sh", "-c", 'cp "$0" input && exec phc -b -t2 input solutions', saved(folder / "input.phc", export("phc"))]


def giac(export: Exporter, folder: Path) -> Command:
    names, _, *polynomials = export("msolve").splitlines()
    return ["giac", saved(folder / "input.cas", f"threads:=2:;size(gbasis([{''.join(polynomials)}],[{names}],rur));\n")]


def macaulay2(export: Exporter, folder: Path) -> Command:
    solve = 'needsPackage "NumericalAlgebraicGeometry";\nprint(#solveSystem((sub(triadIdeal, CC[gens triadRing]))_*));\n'
    return ["M2", "--script", saved(folder / "input.m2", export("macaulay2") + solve)]


def plain_count(export: Exporter, folder: Path) -> Command:
    text = export("singular").replace("triad_ring = 0", "triad_ring = 32003") + "vdim(slimgb(triad_equations));\nquit;\n"
    return ["Singular", "-q", saved(folder / "input.sing", text)]


# By name: the program to look for on PATH, and its command.
PEERS: dict[str, tuple[str, Callable[[Exporter, Path], Command]]] = {
    "msolve": ("msolve", msolve),
    "PHCpack": ("phc", phc),
    "Giac": ("giac", giac),
    "Macaulay2": ("M2", macaulay2),
    "slimgb mod 32003": ("Singular", plain_count),
}
