"""Writing the equations, and their Gröbner bases."""

from bench import Bench
from measure import measure
from peers import saved
from problems import FOR_BASES, FOR_GENERATION, FOR_TYPED
from report import Section

ALGORITHMS = ["plain-buchberger", "buchberger", "std", "slimgb", "f4"]


def generation(bench: Bench) -> Section:
    section = Section("Generation", "terms", [["Flow", "Unknowns", "Terms", "`triad equations`", "µs per term", "Bytes per term"]])
    for flow, problems in FOR_GENERATION.items():
        for problem in bench.sizes(problems):
            # The output stays in a file: a child's peak memory starts at that of this process.
            run = measure([bench.triad, "equations", problem, "--output", bench.folder / "equations.txt"], 120, repeat_below=3)
            with open(bench.folder / "equations.txt") as written:
                unknowns = written.readline().count(",") + 1
                terms = sum(1 + line.count(" + ") + line.count(" - ") for line in written)
            section.rows.append([flow, str(unknowns), str(terms), str(run), f"{1e6 * run.seconds / terms:.1f}",
                                 f"{run.megabytes * 2**20 / terms:.0f}"])
            section.plot(flow, terms, run)
    return section


def typed_generation(bench: Bench) -> Section:
    section = Section("Generation of typed equations", "", [["Equations", "Unknowns", "Built in", "Typed", "Ratio"]])
    for name, pair in FOR_TYPED[:1] if bench.quick else FOR_TYPED:
        problems = [saved(bench.folder / f"{number}.toml", text) for number, text in enumerate(pair)]
        built_in, typed = (measure([bench.triad, "equations", problem, "--output", bench.folder / "equations.txt"], 120, repeat_below=5)
                           for problem in problems)
        with open(bench.folder / "equations.txt") as written:
            unknowns = written.readline().count(",") + 1
        section.rows.append([name, str(unknowns), str(built_in), str(typed), typed.ratio_to(built_in)])
    return section


def bases(bench: Bench, flow: str) -> Section:
    section = Section(f"Gröbner bases: {flow}", "unknowns", [["Field", "Unknowns", *ALGORITHMS, "Bases agree"]])
    for field, characteristic in [("Q", "0"), ("mod 32003", "32003")]:
        active = [name for name in ALGORITHMS if name != "f4" or characteristic != "0"]
        for problem in bench.sizes(FOR_BASES[flow]):
            unknowns = bench.unknowns(problem)
            runs = {name: measure([bench.triad, "groebner", problem, "--algorithm", name, "--characteristic", characteristic],
                                  bench.basis_limit) for name in active}
            active = [name for name in active if runs[name].finished]
            agreement = "" if len(active) < 2 else "yes" if len({runs[name].output for name in active}) == 1 else "NO"
            section.rows.append([field, str(unknowns), *(str(runs.get(name, "not run")) for name in ALGORITHMS), agreement])
            for name, run in runs.items():
                section.plot(f"{name}, {field}", unknowns, run)
    return section
