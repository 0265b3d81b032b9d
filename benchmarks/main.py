"""Runs the benchmarks, and writes a table and a plot of the same run."""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measure import Run, measure
from peers import PEERS, exporter, saved
from problems import CASES, FOR_BASES, FOR_GENERATION
from report import Section, write_plot, write_table

HERE = Path(__file__).resolve().parent
ALGORITHMS = ["plain-buchberger", "buchberger", "std", "slimgb"]
# The peers of each case. The others take many minutes on the larger ones.
COMPARISONS = {
    "system-nine-mode": list(PEERS),
    "periodic-plane-10": list(PEERS),
    "model-real-5": ["msolve", "slimgb mod 32003"],
    "model-paper-5": ["msolve"],
    "periodic-plane-12": ["msolve", "slimgb mod 32003"],
    "channel-couette-12": ["msolve", "slimgb mod 32003"],
}


@dataclass(frozen=True)
class Bench:
    triad: Path
    folder: Path
    quick: bool
    basis_limit: float
    peer_limit: float

    def sizes(self, problems: list[str]) -> list[Path]:
        return [saved(self.folder / f"{number}.toml", text) for number, text in enumerate(problems[:1] if self.quick else problems)]

    def unknowns(self, problem: Path) -> int:
        return len(json.loads(exporter(self.triad, problem)("json"))["names"])

    def generation(self) -> Section:
        section = Section("Generation", "terms", [["Flow", "Unknowns", "Terms", "`triad equations`", "µs per term", "Bytes per term"]])
        for flow, problems in FOR_GENERATION.items():
            for problem in self.sizes(problems):
                # The output stays in a file: a child's peak memory starts at that of this process.
                run = measure([self.triad, "equations", problem, "--output", self.folder / "equations.txt"], 120, repeat_below=3)
                with open(self.folder / "equations.txt") as written:
                    unknowns = written.readline().count(",") + 1
                    terms = sum(1 + line.count(" + ") + line.count(" - ") for line in written)
                section.rows.append([flow, str(unknowns), str(terms), str(run), f"{1e6 * run.seconds / terms:.1f}",
                                     f"{run.megabytes * 2**20 / terms:.0f}"])
                section.plot(flow, terms, run)
        return section

    def bases(self, flow: str) -> Section:
        section = Section(f"Gröbner bases: {flow}", "unknowns", [["Field", "Unknowns", *ALGORITHMS, "Bases agree"]])
        for field, characteristic in [("Q", "0"), ("mod 32003", "32003")]:
            active = list(ALGORITHMS)
            for problem in self.sizes(FOR_BASES[flow]):
                unknowns = self.unknowns(problem)
                runs = {name: measure([self.triad, "groebner", problem, "--algorithm", name, "--characteristic", characteristic],
                                      self.basis_limit) for name in active}
                active = [name for name in active if runs[name].finished]
                agreement = "" if len(active) < 2 else "yes" if len({runs[name].output for name in active}) == 1 else "NO"
                section.rows.append([field, str(unknowns), *(str(runs.get(name, "not run")) for name in ALGORITHMS), agreement])
                for name, run in runs.items():
                    section.plot(f"{name}, {field}", unknowns, run)
        return section

    def solve(self, case: str, *options: str, jobs: int = 2) -> tuple[Run, str]:
        run = measure([self.triad, "solve", CASES / f"{case}.toml", "--json", "--jobs", str(jobs), *options], 1200, repeat_below=8)
        result = json.loads(run.output)
        return run, f"{result['count']['distinct']} roots, {result['count']['real']} real, {result['completeness']}"

    def peers(self) -> Section:
        section = Section("Solving, against peers", "unknowns", [["Case", "Answer", "triad", "Peer", "Its time", "Ratio"]])
        for case, names in ({"periodic-kolmogorov": ["slimgb mod 32003"]} if self.quick else COMPARISONS).items():
            problem = CASES / f"{case}.toml"
            own, answer = self.solve(case)
            section.plot("triad", self.unknowns(problem), own)
            for name in names:
                program, command = PEERS[name]
                if shutil.which(program) is None:
                    section.rows.append([case, answer, str(own), name, "not on PATH", ""])
                    continue
                run = measure(command(exporter(self.triad, problem), self.folder), max(self.peer_limit, 10.5 * own.seconds), repeat_below=8)
                ratio = "" if run.failed else f"{'over ' if run.timed_out else ''}{run.seconds / own.seconds:.1f}"
                section.rows.append([case, answer, str(own), name, str(run), ratio])
                section.plot(name, self.unknowns(problem), run)
        return section

    def tracker(self) -> Section:
        case = "channel-couette-8" if self.quick else "channel-couette-17"
        section = Section(f"The tracker on {case}", "", [["Options", "Answer", "Time", "Ratio"]])
        tuned, answer = self.solve(case, "--method", "numerical")
        section.rows.append(["two threads, vectors, symmetry", answer, str(tuned), ""])
        plain, answer = self.solve(case, "--method", "numerical", "--no-vectors", "--no-symmetry", jobs=1)
        section.rows.append(["one thread, no vectors, no symmetry", answer, str(plain), f"{plain.seconds / tuned.seconds:.1f}"])
        return section

    def sweep(self) -> Section:
        problem = HERE.parent / "examples" / "large" / "plane-10.toml"
        steps = "2" if self.quick else "50"
        single = measure([self.triad, "solve", problem, "--jobs", "2"], 600, repeat_below=15)
        swept = measure([self.triad, "sweep", problem, "--jobs", "2", "--parameter", "nu", "--range", "0.05:0.2", "--steps", steps], 600, 15)
        return Section("A sweep of periodic-plane-10", "", [["Values", "Sweep", "One solve", "Ratio"],
                                                            [steps, str(swept), str(single), f"{swept.seconds / single.seconds:.1f}"]])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--triad", type=Path, default=HERE.parent / "build" / "triad")
    parser.add_argument("--output", type=Path, default=HERE, help="folder for results.md and results.svg")
    parser.add_argument("--quick", action="store_true", help="only the smallest problems, to try the benchmarks themselves")
    parser.add_argument("--basis-limit", type=float, default=5, help="seconds for one Gröbner basis")
    parser.add_argument("--peer-limit", type=float, default=40, help="seconds for a peer, or ten times triad's time if that is longer")
    options = parser.parse_args()
    sections: list[Section] = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.triad.resolve(), Path(folder), options.quick, options.basis_limit, options.peer_limit)
        plan: list[Callable[[], Section]] = [bench.generation]
        plan += [partial(bench.bases, flow) for flow in FOR_BASES]
        for measure_section in [*plan, bench.sweep, bench.tracker, bench.peers]:
            sections.append(measure_section())
            print(f"measured: {sections[-1].title}", file=sys.stderr)
    write_table(sections, options.output / "results.md")
    write_plot(sections, options.output / "results.svg")
    return int(any("NO" in row for section in sections for row in section.rows))


if __name__ == "__main__":
    sys.exit(main())
