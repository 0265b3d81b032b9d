"""The search of large models, against plain Newton from random starts."""

import json
import sys
from dataclasses import replace
from pathlib import Path

from bench import Bench
from measure import Run, measure
from problems import CASES
from report import Section

# Each case, with the time that plain Newton gets.
PLAIN_SECONDS = {"search-couette-59": 15.0, "search-couette-169": 120.0}


def states_of(run: Run) -> list[float]:
    return list({solution["group"]: solution["dissipation"] for solution in json.loads(run.output)["solutions"]}.values())


def plain_newton(bench: Bench, problem: Path, seconds: float) -> Run:
    operators = bench.folder / "operators.json"
    measure([bench.triad, "operators", problem, "--output", operators], 120)
    return measure([sys.executable, "-B", Path(__file__).with_name("plain_newton.py"), operators, str(seconds)], seconds + 120)


def states_against_time(bench: Bench) -> Section:
    section = Section("Searching", "states found",
                      [["Case", "Starts", "Time", "States", "Of those listed in the case", "Plain Newton's states in that time"]])
    for case, seconds in {"search-couette-59": 0.5}.items() if bench.quick else PLAIN_SECONDS.items():
        problem = CASES / f"{case}.toml"
        listed = [solution["dissipation"] for solution in json.loads(problem.with_suffix(".json").read_text())["solutions"]]
        plain = plain_newton(bench, problem, seconds)
        finds: list[float] = json.loads(plain.output)
        for starts in [["--starts", "30"]] if bench.quick else [*(["--starts", str(count)] for count in (30, 100, 300, 1000)), []]:
            run = bench.solve(problem, "--method", "search", *starts)
            states = states_of(run)
            known = sum(any(abs(state - value) < 1e-8 for state in states) for value in listed)
            count = json.loads(run.output)["search"]["starts"]
            section.rows.append([case, f"{count}{'' if starts else ', by default'}", str(run), str(len(states)), f"{known} of {len(listed)}",
                                 str(sum(find <= run.seconds for find in finds))])
            section.plot(f"triad, {case}", len(states), run)
        section.rows.append([case, "", f"{seconds:g} s", "", "", str(len(finds))])
        for number, find in enumerate(finds, 1):
            section.plot(f"plain Newton, {case}", number, replace(plain, seconds=find))
    return section
