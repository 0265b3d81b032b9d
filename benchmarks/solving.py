"""The routes through the complex roots, against peers and against themselves."""

import json
import shutil

from bench import Bench
from measure import Run, measure
from peers import PEERS, exporter, saved
from problems import CASES, CLASSICS, LARGE
from report import Section

# The peers of each case. The others take many minutes on the larger ones.
COMPARISONS = {
    "system-nine-mode": list(PEERS),
    "periodic-plane-10": list(PEERS),
    "model-real-5": ["msolve", "slimgb mod 32003"],
    "model-paper-5": ["msolve"],
    "katsura-8": ["msolve"],
    "eco-9": ["msolve"],
    "periodic-plane-12": ["msolve", "slimgb mod 32003"],
    "channel-couette-12": ["msolve", "slimgb mod 32003"],
}


def summary(run: Run) -> str:
    result = json.loads(run.output)
    return f"{result['count']['distinct']} roots, {result['count']['real']} real, {result['completeness']}"


def peers(bench: Bench) -> Section:
    section = Section("Solving, against peers", "", [["Case", "Answer", "triad", "Peer", "Its time", "Ratio"]])
    for case, names in ({"periodic-kolmogorov": ["slimgb mod 32003"]} if bench.quick else COMPARISONS).items():
        problem = saved(bench.folder / "classic.toml", CLASSICS[case]) if case in CLASSICS else CASES / f"{case}.toml"
        own = bench.solve(problem)
        answer = summary(own)
        for name in names:
            program, command = PEERS[name]
            if shutil.which(program) is None:
                section.rows.append([case, answer, str(own), name, "not on PATH", ""])
                continue
            run = measure(command(exporter(bench.triad, problem), bench.folder), max(bench.peer_limit, 10.5 * own.seconds), repeat_below=8)
            section.rows.append([case, answer, str(own), name, str(run), run.ratio_to(own)])
    return section


def tracker(bench: Bench) -> Section:
    case = "channel-couette-8" if bench.quick else "channel-couette-17"
    section = Section(f"The tracker on {case}", "", [["Options", "Answer", "Time", "Ratio"]])
    tuned = bench.solve(CASES / f"{case}.toml", "--method", "numerical")
    section.rows.append(["two threads, vectors, symmetry", summary(tuned), str(tuned), ""])
    plain = bench.solve(CASES / f"{case}.toml", "--method", "numerical", "--no-vectors", "--no-symmetry", jobs=1)
    section.rows.append(["one thread, no vectors, no symmetry", summary(plain), str(plain), plain.ratio_to(tuned)])
    return section


def sweep(bench: Bench) -> Section:
    problem = LARGE / "plane-10.toml"
    steps = "2" if bench.quick else "50"
    single = measure([bench.triad, "solve", problem, "--jobs", "2"], 600, repeat_below=15)
    swept = measure([bench.triad, "sweep", problem, "--jobs", "2", "--parameter", "nu", "--range", "0.05:0.2", "--steps", steps], 600, 15)
    return Section("A sweep of periodic-plane-10", "", [["Values", "Sweep", "One solve", "Ratio"],
                                                        [steps, str(swept), str(single), swept.ratio_to(single)]])


def hard_inputs(bench: Bench) -> Section:
    section = Section("Long coefficients, and the largest count", "", [["Run", "Answer", "Time"]])
    faults = CASES.parent / "faults"
    for problem in [faults / "data-model.toml", *([] if bench.quick else [faults / "nine-mode-rounded.toml", CASES / "real-plane-14.toml"])]:
        options = ["--method", "counted"] if problem.stem == "real-plane-14" else []
        run = bench.solve(problem, *options)
        section.rows.append([f"`{' '.join(['solve', *options])}` {problem.stem}", summary(run), str(run)])
    for name, span in [] if bench.quick else [("data-model", "10:500"), ("nine-mode-rounded", "100:1000")]:
        run = measure([bench.triad, "bifurcations", faults / f"{name}.toml", "--json", "--jobs", "2", "--parameter", "Re", "--range", span], 600, 8)
        section.rows.append([f"`bifurcations` {name}", f"{len(json.loads(run.output)['events'])} events", str(run)])
    return section
