"""The time of a call from Python."""

import sys

from bench import Bench
from measure import measure
from problems import LARGE
from report import Section

TIMING = """import sys, timeit, numpy, triad
model = triad.Model(triad.read_problem(sys.argv[1]))
x = numpy.linspace(0.1, 0.2, len(model.names))
print(len(x))
for call in ["rates(0.0, x)", "jacobian(0.0, x)"]:
    timer = timeit.Timer(call, globals={"rates": model.rates, "jacobian": model.jacobian, "x": x})
    count = timer.autorange()[0]
    print(min(timer.repeat(3, count)) / count * 1e6)"""


def model_calls(bench: Bench) -> Section:
    section = Section("Calls from Python", "", [["Problem", "Unknowns", "`Model.rates`", "`Model.jacobian`"]])
    package = bench.triad.parent / "python"
    if bench.quick or not package.is_dir():
        return section
    for file in [LARGE.parent / "lorenz.toml", LARGE / "couette-17.toml", LARGE / "couette-169.toml", LARGE / "couette-1047.toml"]:
        unknowns, *times = measure(["env", f"PYTHONPATH={package}", sys.executable, "-B", "-c", TIMING, file], 120, repeat_below=0).output.split()[-3:]
        section.rows.append([file.stem, unknowns, *(f"{float(time):,.1f} µs" for time in times)])
    return section
