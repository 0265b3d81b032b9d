"""Resolved states: their cost, a simulation code's on the same state, and the published ones that a search finds."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

from bench import Bench
from measure import Run, measure
from peers import saved
from problems import LARGE
from report import Section

NAGATA = LARGE / "couette-17.toml"
LOWER_BRANCH = ["--solution", "5"]
NAGATA_SHEAR = 1.561727443955
# Gibson, Halcrow and Cvitanović (2009): wall shear.
COUETTE = {"EQ1": 1.4293, "EQ2": 3.0437, "EQ3": 1.3177, "EQ4": 1.4537, "EQ5": 2.0201, "EQ7": 1.2523}
WALLS = LARGE.parent / "walls"
# Rolls between rigid plates, at Pr = 1 and k = pi.
NUSSELT = {2000: 1.2120374, 3000: 1.6631617, 5000: 2.1117136, 10000: 2.6486641}
# Farazmand (2016): dissipation and energy.
KOLMOGOROV = {
    "E1": (0.12732, 0.76108), "E2": (0.15406, 0.47313), "E3": (0.26287, 0.45173), "E4": (0.08433, 0.57317),
    "E5": (0.26661, 0.55183), "E6": (0.26227, 0.45574), "E7": (0.07530, 0.58104), "E8": (0.17452, 0.53493),
    "E9": (0.15315, 0.47396), "E10": (0.61437, 0.91740), "E11": (0.48020, 0.71284), "E12": (0.31049, 0.89032),
    "E13": (0.26151, 0.50921), "E14": (0.31152, 0.54066), "E15": (0.27070, 0.76570), "E16": (0.34954, 0.61168),
    "T1": (0.08873, 0.69747), "T2": (0.08680, 0.63969), "T3": (0.13432, 0.38056), "T4": (0.31453, 0.52793),
    "T5": (0.40027, 0.61651), "T6": (0.32063, 0.52963), "T7": (0.08058, 0.61200), "T8": (0.09641, 0.59883),
    "T9": (0.08867, 0.61764),
}


def run_to_file(bench: Bench, name: str, *arguments: str | Path) -> tuple[Run, Path]:
    file = bench.folder / name
    return measure([bench.triad, *arguments, "--jobs", "2", "--output", file], 3600, repeat_below=0 if bench.quick else 8), file


def result_in(file: Path) -> dict[str, Any]:
    stored: dict[str, Any] = json.loads(file.read_text())
    result: dict[str, Any] = stored.get("survivors", stored)
    return result


def small_states(bench: Bench) -> Path:
    return run_to_file(bench, "small.json", "solve", NAGATA, "--method", "real")[1]


def by_size(bench: Bench) -> Section:
    section = Section("Resolved states", "", [["Job", "Unknowns", "Time", "Residual", "Wall shear", "Eigenvalues"]])
    start = small_states(bench)
    jobs = {f"`refine --until {until}`": run_to_file(bench, f"until{until}.json", "refine", NAGATA, "--from", start, *LOWER_BRANCH, "--until", until)
            for until in (["0.04"] if bench.quick else ["1e-3", "1e-5", "1e-7"])}
    if not bench.quick:
        text = re.sub(r"degree = .*", "degree = [90, 91, 90]", re.sub(r"max = .*", "max = [26, 42]", NAGATA.read_text()))
        last = [*jobs.values()][-1][1]
        jobs["`stability`"] = run_to_file(bench, "largest.json", "stability", saved(bench.folder / "largest.toml", text), "--from", last)
    for job, (run, file) in jobs.items():
        result = result_in(file)
        state = result["solutions"][0]
        section.rows.append([job, f"{result['unknowns']:,}", str(run), f"{state['residual']:.1e}", f"{state['wall_shear']:.12f}", str(len(state["eigenvalues"]))])
    return section


def typed_walls(bench: Bench) -> Section:
    section = Section("Typed equations between walls", "", [["Job", "Time", "Result", "Beside it"]])
    plates = WALLS / "rigid-convection.toml"
    for rayleigh, nusselt in list(NUSSELT.items())[: 1 if bench.quick else None]:
        value = ["--set", f"Ra={rayleigh}"]
        run, file = run_to_file(bench, "rolls.json", "refine", plates, *value, "--until", "1e-6")
        found = max(state["quantities"]["nusselt"] for state in result_in(file)["solutions"])
        section.rows.append([f"Rigid plates at Ra = {rayleigh}: list and refine", str(run), f"Nusselt number {found:.7f}", f"Published: {nusselt}"])
    jobs = {"prove the list": ["solve", "--method", "real"], "refine the lower branch": ["refine", "--method", "real", *LOWER_BRANCH, "--until", "1e-7"]}
    for job, (command, *options) in list(jobs.items())[: 1 if bench.quick else None]:
        built_in = run_to_file(bench, "channel.json", command, NAGATA, *options)[0]
        run, file = run_to_file(bench, "typed.json", command, WALLS / "typed-couette.toml", *options)
        result = result_in(file)
        section.rows.append([f"Typed Couette flow: {job}", str(run), f"{result['unknowns']:,} unknowns", f"The channel: {built_in}"])
    return section


def beside_channelflow(bench: Bench) -> Section:
    section = Section("Beside Channelflow", "", [["Program", "Time", "Error of the wall shear", "Ratio"]])
    if bench.quick or not shutil.which("findsoln"):
        return section
    rough = run_to_file(bench, "rough.json", "refine", NAGATA, "--from", small_states(bench), *LOWER_BRANCH)[1]
    guess = run_to_file(bench, "guess.ff", "export", rough, "--grid", "32,35,32")[1]
    symmetries = saved(bench.folder / "symmetries.asc", "% 2\n1 -1 -1 -1 0 0\n1 1 1 -1 0.5 0.5\n")
    own, file = run_to_file(bench, "own.json", "refine", NAGATA, "--from", guess, "--until", "5e-5")
    peer = measure(["findsoln", "-eqb", "-R", "200", "-T", "10", "-es", "1e-8", "-symms", symmetries, "-od", f"{bench.folder}/", guess], 1800)
    section.rows.append(["triad", str(own), f"{abs(result_in(file)['solutions'][0]['wall_shear'] - NAGATA_SHEAR):.0e}", ""])
    section.rows.append(["`findsoln`", str(peer), f"{abs(shear_of_field(bench.folder / 'ubest.ff') - NAGATA_SHEAR):.0e}", peer.ratio_to(own)])
    return section


def shear_of_field(field: Path) -> float:
    """Of Couette flow, from the padded spectrum that Channelflow saves."""
    import numpy

    nx, ny, nz = numpy.fromfile(field, ">i4", 3, offset=12)
    mean = numpy.fromfile(field, ">c16", offset=63).reshape(3, ny, 4 * (nx // 6) + 1, nz // 3 + 1)[0, :, 0, 0].real
    return 1 + float(sum(degree**2 * mean[degree] for degree in range(1, ny, 2)))


def published_couette(bench: Bench) -> Section:
    section = Section("Published equilibria of Couette flow", "", [["State", "Published wall shear", "Nearest found", "Whole run"]])
    if bench.quick:
        return section
    run, file = run_to_file(bench, "couette.json", "refine", LARGE / "couette-1047.toml", "--until", "1e-3", "--max-dissipation", "0.008")
    shears: list[float] = [state["wall_shear"] for state in result_in(file)["solutions"]]
    for name, shear in COUETTE.items():
        section.rows.append([name, f"{shear:.4f}", f"{min(shears, key=lambda found: abs(found - shear)):.5f}", str(run) if name == "EQ1" else ""])
    return section


def is_published(state: dict[str, Any], name: str) -> bool:
    """The published values of E15 and E16 differ from ours by 5e-5."""
    dissipation, energy = KOLMOGOROV[name]
    return bool(max(abs(state["dissipation"] - dissipation), abs(state["energy"] - energy)) < 1e-4)


def published_kolmogorov(bench: Bench) -> Section:
    section = Section("Published states of Kolmogorov flow", "", [["Time", "States listed", "Published states among them", "Missing", "Dissipation and energy of the ten quietest others"]])
    if bench.quick:
        return section
    run, file = run_to_file(bench, "kolmogorov.json", "refine", LARGE / "kolmogorov-40.toml", "--until", "1e-3")
    states = result_in(file)["solutions"]

    missing = [name for name in KOLMOGOROV if not any(is_published(state, name) for state in states)]
    others = sorted((state for state in states if not any(is_published(state, name) for name in KOLMOGOROV)), key=lambda state: float(state["dissipation"]))
    section.rows.append([str(run), str(len(states)), f"{len(KOLMOGOROV) - len(missing)} of {len(KOLMOGOROV)}", ", ".join(missing),
                         "; ".join(f"{state['dissipation']:.5f}, {state['energy']:.5f}" for state in others[:10])])
    return section
