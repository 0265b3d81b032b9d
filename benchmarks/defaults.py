"""The default route on every problem file, against each method that could be asked for."""

import json
from pathlib import Path
from typing import Any

from bench import Bench
from measure import Run, run_once
from problems import CASES, LARGE
from report import Section

FAULTS = CASES.parent / "faults"
GRADES = ["unproved", "counted", "proved"]
# A run within these seconds meets the aim whatever the other methods take, so it has no row of its own.
SLACK = 5.0
STUDIES = {
    LARGE.parent / "convection.toml": ("Ra", "1:300"),
    LARGE.parent / "five-mode.toml": ("R", "1:100"),
    LARGE.parent / "kolmogorov.toml": ("nu", "0.1:0.5"),
    LARGE.parent / "lorenz96.toml": ("F", "-3:1"),
    LARGE.parent / "travelling-wave.toml": ("nu", "0.1:0.5"),
    LARGE / "couette-12.toml": ("Re", "100:300"),
    LARGE / "couette-17.toml": ("Re", "150:250"),
    LARGE / "nine-mode.toml": ("Re", "100:1000"),
    LARGE / "plane-10.toml": ("nu", "0.05:0.2"),
    FAULTS / "bifurcations-stall.toml": ("r", "0.5:50"),
    FAULTS / "box-as-parameter.toml": ("L", "0.5:2.5"),
    FAULTS / "false-drift.toml": ("r", "-0.5:4"),
    FAULTS / "flame-scaled.toml": ("L", "5:23"),
    FAULTS / "ring-copies-misgrouped.toml": ("F", "1:8"),
    FAULTS / "solve-stalls.toml": ("Ts", "0.05:0.2"),
}


def worth(run: Run) -> tuple[int, str]:
    """How many real solutions or events a run lists, and their grade."""
    answer: dict[str, Any] = json.loads(run.output)
    if "events" in answer and "steps" not in answer:
        return len(answer["events"]), answer["completeness"]
    steps = answer.get("steps", [answer])
    return sum(solution["real"] for step in steps for solution in step["solutions"]), answer["real_completeness"]


def compare(bench: Bench, title: str, commands: list[list[str | Path]]) -> Section:
    section = Section(title, "", [["Run", "Listed", "Default", "Quickest as good", "Quickest that lists as many", "Within the aim"]])
    quick = 0
    for command in commands:
        full = [bench.triad, *command, "--json", "--jobs", "2"]
        default = run_once(full, 900)
        if not default.timed_out and default.seconds <= SLACK:
            quick += 1
            continue
        name = f"`{command[0]}` {Path(command[1]).stem}"
        if not default.finished:
            section.rows.append([name, "", str(default), "", "", "NO"])
            continue
        listed, grade = worth(default)
        # A method that needs longer than this cannot put the default beyond the aim.
        limit = (default.seconds - SLACK) / 3
        runs = {method: run_once([*full, "--method", method], limit) for method in ["search", "real", "counted", "numerical"]}
        as_many = {method: run for method, run in runs.items() if run.finished and worth(run)[0] >= listed}
        as_good = {method: run for method, run in as_many.items() if GRADES.index(worth(run)[1]) >= GRADES.index(grade)}
        cells = [min(((run.seconds, f"`{method}`, {run.seconds:.2g} s") for method, run in rivals.items()), default=(0, f"over {limit:.2g} s"))[1]
                 for rivals in (as_good, as_many)]
        section.rows.append([name, f"{listed}, {grade}", str(default), *cells, "NO" if as_good else "yes"])
    section.rows.append([f"{quick} others", "", f"at most {SLACK:g} s each", "", "", "yes"])
    return section


def solving(bench: Bench) -> Section:
    files = [file for folder in (LARGE.parent, LARGE, CASES, FAULTS) for file in sorted(folder.glob("*.toml"))]
    return compare(bench, "The default `solve`", [["solve", file] for file in (files[:1] if bench.quick else files)])


def studies(bench: Bench) -> Section:
    chosen = list(STUDIES.items())[:1 if bench.quick else None]
    return compare(bench, "The default `bifurcations` and `sweep`",
                   [[study, file, "--parameter", name, "--range", span] for file, (name, span) in chosen for study in ("bifurcations", "sweep")])
