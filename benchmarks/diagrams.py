"""Whole diagrams from one command, and beside AUTO-07p on four of its demos."""

import json
import os
import re
import shutil
from pathlib import Path
from typing import Any, NamedTuple

from bench import Bench
from measure import Run, measure
from peers import saved
from problems import LARGE
from report import Section
from resolving import NAGATA, run_to_file

Diagram = dict[str, Any]


class Demo(NamedTuple):
    name: str
    problem: str
    options: str
    # The runs of the demo that make its diagram, in AUTO's own language.
    runs: str


DEMOS = [
    Demo("cusp", 'variables = ["x"]\nequations = ["mu + lambda*x - x^3"]\nparameters = {mu = 0, lambda = 1}',
         "--parameter mu --range -2:2 --second lambda --second-range -1:4",
         "a = run('cusp') + run('cusp', DS='-')\nb = load(a('LP1'), ISW=2)\nrun(b)\nrun(b, DS='-')"),
    Demo("lrz", 'variables = ["x", "y", "z"]\nequations = ["10*(y - x)", "rho*x - y - x*z", "x*y - 8/3*z"]\nparameters = {rho = 0}',
         "--parameter rho --range 0:30 --orbits",
         "a = run('lrz')\nfor h in ('HB1', 'HB2'): run(a(h), IPS=2, ICP=['rho', 'PERIOD'], NMX=35, DS=0.5)"),
    Demo("fhn", 'variables = ["x", "y"]\nequations = ["c*(x - x^3/3 + y)", "-(x - a + 0.8*y)/c"]\nparameters = {a = 0, c = 3}',
         "--parameter a --range 0:1 --orbits --second c --second-range 0.5:10",
         "a = run(e='fhn', c='fhn.1')\nrun(a('HB'), c='fhn.2', ILP=1)\nrun(a('HB'), c='fhn.3')\nrun(a('HB'), c='fhn.4')"),
    Demo("tor", 'variables = ["x", "y", "z"]\nparameters = {nu = -0.9}\nequations = ["(-(0.5 + nu)*x + 0.5*y - 0.328578*x^3 + 0.933578*(y - x)^3)/0.6", '
         '"0.5*x + 0.1*y - z - 0.933578*(y - x)^3", "y"]',
         "--parameter nu --range -0.9:-0.4 --orbits --doublings 0",
         "a = run('tor')\nb = run(a('HB1'), IPS=2, ICP=[1, 11])\nrun(b('BP1'), ISW=-1, NMX=90)"),
]
# What triad may call each of AUTO's labels.
KINDS = {"LP": {"fold", "cycle_fold"}, "BP": {"pitchfork", "transcritical", "other"}, "HB": {"hopf"}, "PD": {"period_doubling"}, "TR": {"torus"}, "CP": {"cusp"}}


def diagram_of(bench: Bench, problem: Path, options: str, *more: str | Path) -> tuple[Run, Diagram]:
    run, file = run_to_file(bench, "diagram.json", "bifurcations", problem, *options.split(), *more)
    return run, json.loads(file.read_text())


def special_text(diagram: Diagram, kind: str) -> str:
    return "; ".join(", ".join(f"{value:.9g}" for value in point["values"]) for point in diagram["special"] if point["kind"] == kind)


def whole_diagrams(bench: Bench) -> Section:
    section = Section("Whole diagrams", "", [["Job", "Time", "Found"]])
    run, diagram = diagram_of(bench, LARGE.parent / "rossler.toml", "--parameter a --range 0.001:0.2 --switch --orbits")
    values = ", ".join(f"{event['value']:.7f}" for event in diagram["events"] if event["kind"] == "period_doubling")
    section.rows.append(["Rössler's cascade", str(run), f"Doublings at a = {values}"])
    if bench.quick:
        return section

    run, diagram = diagram_of(bench, LARGE / "flame-length.toml", "--parameter L --range 5:30 --switch")
    section.rows.append(["Kuramoto-Sivashinsky, L from 5 to 30", str(run), f"{len(diagram['events'])} events on {len(diagram['curves'])} curves"])
    run, diagram = diagram_of(bench, LARGE.parent / "lorenz84.toml", "--parameter F --range 0:3 --second T --second-range -0.1:0.1")
    section.rows.append(["Lorenz's model of 1984, in F and T", str(run), f"{len(diagram['special'])} special points on {len(diagram['loci'])} loci"])
    run, diagram = diagram_of(bench, LARGE / "poiseuille-neutral.toml", "--parameter Re --range 5000:6500 --second alpha --second-range 0.9:1.1")
    section.rows.append(["Poiseuille flow's least Re, published as 5772.22182 at α = 1.02054745", str(run), special_text(diagram, "extremum")])
    return section


def least_reynolds_number(bench: Bench) -> Section:
    section = Section("The least Reynolds number of Nagata's states", "", [["Job", "Time", "Unknowns", "Re and α; published as 127.705 at 0.577"]])
    if bench.quick:
        return section
    text = re.sub(r"wavenumbers = .*", 'wavenumbers = ["alpha", 1.15]', NAGATA.read_text()).replace("Re = 200\n", "Re = 200\nalpha = 0.6\n")
    problem = saved(bench.folder / "nagata.toml", text)
    run, states = run_to_file(bench, "states.json", "refine", problem, "--until", "3e-3")
    section.rows.append(["Resolve the states at Re = 200, α = 0.6, γ = 1.15", str(run), "", ""])
    run, lower = run_to_file(bench, "lower.json", "bifurcations", problem, "--from", states, "--solution", "2", "--parameter", "Re", "--range", "130:200")
    section.rows.append(["Follow the lower branch to Re = 130", str(run), "", ""])
    run, diagram = diagram_of(bench, problem, "--branch 1 --at 130 --parameter Re --range 120:130 --second alpha --second-range 0.55:0.6", "--from", lower)
    section.rows.append(["Follow it to its fold, and that along α", str(run), f"{diagram['unknowns']:,}", special_text(diagram, "extremum")])
    return section


def beside_auto(bench: Bench) -> Section:
    section = Section("Beside AUTO-07p", "", [["Demo", "AUTO", "Of that, without Python and the compiler", "triad", "AUTO's events that triad has", "Largest difference"]])
    demos = os.environ.get("AUTO_DEMOS")
    if bench.quick or demos is None:
        return section
    for demo in DEMOS:
        folder = shutil.copytree(Path(demos) / demo.name, bench.folder / demo.name)
        script = saved(folder / "runs.auto", demo.runs + "\n")
        peer = measure(["env", "-C", folder, "auto-07p", script], 600)
        computing = sum(map(float, re.findall(r"Total Time\s+(\S+)", peer.output)))
        expected = {(label, float(value)) for label, value in re.findall(rf"^\s*-?\d+\s+-?\d+\s+({'|'.join(KINDS)})\s+\d+\s+(\S+)", peer.output, re.M)}
        problem = saved(bench.folder / f"{demo.name}.toml", f'flow = "system"\n{demo.problem}\n')
        own = measure([bench.triad, "bifurcations", problem, "--switch", "--json", *demo.options.split()], 600, repeat_below=5)
        diagram = json.loads(own.output)
        found = [(event["kind"], event["value"]) for event in diagram["events"]] + [(point["kind"], point["values"][0]) for point in diagram.get("special", [])]
        errors = [min((abs(value - theirs) for kind, value in found if kind in KINDS[label]), default=1.0) for label, theirs in expected]
        matched = [error for error in errors if error < 1e-4]
        section.rows.append([demo.name, str(peer), f"{computing:.2g} s", str(own), f"{len(matched)} of {len(expected)}", f"{max(matched):.0e}"])
    return section
