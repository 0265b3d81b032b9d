"""Published orbits from the problem file alone, and time stepping beside a simulation code."""

import json
import math
import os
import re
from pathlib import Path
from typing import Any

from bench import Bench
from measure import Run, measure
from peers import saved
from problems import LARGE
from report import Section
from resolving import NAGATA, run_to_file

# Viswanath (2003): the periods of the orbits with up to five loops, and how many have 2 to 10.
LORENZ_PERIODS = [1.5586522107162, 2.3059072639399, 3.0235837034339, 3.0842767758221, 3.7256417715558, 3.8202541634368, 3.8695391125646]
LORENZ_COUNTS = [1, 2, 3, 6, 9, 18, 30, 56, 99]
# Christiansen, Cvitanović and Putkaradze (1997): period and leading multiplier.
ODD_FLAME = {0.8707295: -2.01433, 1.7518107: -3.8019, 2.6399541: -4.8525, 2.6325446: 6.0623}
# Cvitanović, Davidchack and Siminos (2010): the times until a reflection, and then until a shift.
FLAME_TIMES = [10.252911, 14.330673, 32.357117, 33.386414, 35.165872, 38.594657, 16.314931, 32.797478, 33.496808, 34.638223, 35.969749, 36.216444, 39.707389]

Orbit = dict[str, Any]


def orbits_of(bench: Bench, *arguments: str | Path) -> tuple[Run, list[Orbit]]:
    run, file = run_to_file(bench, "orbits.json", "orbits", *arguments)
    return run, json.loads(file.read_text())["orbits"]


def closing_time(orbit: Orbit) -> float:
    return float(orbit["relative"]["time"] if "relative" in orbit else orbit["period"])


def loops_of(orbit: Orbit) -> int:
    heights = orbit["series"]["z"][:-1]
    return sum(heights[k - 1] < height >= heights[(k + 1) % len(heights)] for k, height in enumerate(heights))


def published_orbits(bench: Bench) -> Section:
    section = Section("Published orbits", "", [["Problem", "Time", "Listed", "Published ones among them", "Largest difference"]])
    run, orbits = orbits_of(bench, LARGE.parent / "lorenz.toml", "--max-period", "4" if bench.quick else "7.8")
    found = sum(orbit["copies"] for orbit in orbits if loops_of(orbit) <= 10)
    error = max(abs(orbit["period"] - period) for orbit, period in zip(orbits, LORENZ_PERIODS))
    section.rows.append(["Lorenz", str(run), str(len(orbits)), f"{found} of {sum(LORENZ_COUNTS)}, with copies", f"{error:.0e} in seven periods"])
    if bench.quick:
        return section

    run, orbits = orbits_of(bench, LARGE / "flame-odd.toml", "--max-period", "2.7")
    errors = [abs(orbit["multipliers"][0][0] - multiplier) for period, multiplier in ODD_FLAME.items() for orbit in orbits if abs(orbit["period"] - period) < 1e-7]
    section.rows.append(["Odd Kuramoto-Sivashinsky", str(run), str(len(orbits)), f"{len(errors)} of {len(ODD_FLAME)}", f"{max(errors):.0e} in the multipliers"])

    run, orbits = orbits_of(bench, LARGE / "flame-22.toml", "--max-period", "40", "--until", "1e-4")
    errors = [error for time in FLAME_TIMES if (error := min(abs(closing_time(orbit) - time) for orbit in orbits)) < 4e-3]
    section.rows.append(["Kuramoto-Sivashinsky, L = 22", str(run), str(len(orbits)), f"{len(errors)} of {len(FLAME_TIMES)}", f"{max(errors):.0e} in the times; {sum(error < 1e-3 for error in errors)} are within 1e-3"])
    return section


def couette_orbit(bench: Bench) -> Section:
    section = Section("An orbit of Couette flow", "", [["Job", "Time", "Unknowns", "Period", "Leading multiplier", "Mean wall shear", "Residual"]])
    if bench.quick:
        return section
    run, states = run_to_file(bench, "states.json", "refine", NAGATA, "--until", "3e-3")
    section.rows.append(["Resolve the steady states at Re = 200", str(run), "", "", "", "", ""])
    run, file = run_to_file(bench, "orbits.json", "orbits", NAGATA, "--set", "Re=168", "--from", states, "--solution", "1", "--max-period", "60", "--starts", "1")
    result = json.loads(file.read_text())
    orbit = result["orbits"][0]
    section.rows.append(["The upper branch's orbit at Re = 168", str(run), f"{result['starts']['unknowns']:,}", f"{orbit['period']:.5f} ± {orbit['uncertainty']:.0e}",
                         f"{math.hypot(*orbit['multipliers'][1]):.3f}", f"{orbit['wall_shear']:.5f}", f"{orbit['residual']:.1e}"])
    return section


def beside_dedalus(bench: Bench) -> Section:
    section = Section("Beside Dedalus", "", [["Program", "Steps", "Time", "Error of the dissipation", "Ratio"]])
    python = os.environ.get("DEDALUS_PYTHON")
    if bench.quick or python is None:
        return section
    modes, end = 128, "5"
    text = re.sub(r"radius2 = .*", f"max = [{modes // 2 - 1}, {modes // 2 - 1}]", (LARGE / "kolmogorov-40.toml").read_text())
    problem = saved(bench.folder / "kolmogorov.toml", text)
    places = [2 * math.pi * j / 8 for j in range(9)]
    rows = [f"{x},{y},{math.cos(2 * y) - math.sin(x + y) / 4},{math.cos(x) + math.sin(x + y) / 4}" for y in places for x in places]
    start = saved(bench.folder / "start.csv", "\n".join(["x,y,u,v", *rows]) + "\n")

    def simulated(tolerance: str) -> tuple[Run, int, float]:
        file = bench.folder / "run.json"
        run = measure([bench.triad, "simulate", problem, "--from", start, "--time", end, "--tolerance", tolerance, "--jobs", "1", "--output", file], 600, repeat_below=0)
        result = json.loads(file.read_text())
        return run, result["steps"], result["series"]["dissipation"][-1]

    truth = simulated("1e-9")[2]
    steps, peer_error = 450, 0.0
    for tolerance in ("1e-5", "1e-6"):
        own, own_steps, dissipation = simulated(tolerance)
        error = abs(dissipation / truth - 1)
        section.rows.append([f"triad, `--tolerance {tolerance}`", str(own_steps), str(own), f"{error:.1e}", ""])
        # The scheme is of third order, which tells how many steps give the same error.
        while not 0.7 < peer_error / error < 1.4:
            steps = round(steps * (peer_error / error) ** (1 / 3)) if peer_error else steps
            peer = measure(["env", "OMP_NUM_THREADS=1", python, Path(__file__).parent / "dedalus_kolmogorov.py", str(modes), end, "RK443", str(steps)], 1800)
            stepping, dissipation = map(float, peer.output.split()[-2:])
            peer_error = abs(dissipation / truth - 1)
        section.rows.append(["Dedalus, RK443", str(steps), f"{peer}; its steps alone {stepping:.3g} s", f"{peer_error:.1e}", peer.ratio_to(own)])
    return section
