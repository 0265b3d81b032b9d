"""The table and the plot, both made from the same sections."""

import os
import platform
import re
from dataclasses import dataclass, field
from pathlib import Path

from measure import Run


@dataclass
class Section:
    title: str
    x_label: str
    rows: list[list[str]]
    # Per line of the plot: the size of each problem, and its run.
    series: dict[str, list[tuple[float, Run]]] = field(default_factory=dict)

    def plot(self, name: str, size: float, run: Run) -> None:
        self.series.setdefault(name, []).append((size, run))


def write_table(sections: list[Section], file: Path) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    lines = ["# Benchmark results", "",
             f"Written by `benchmarks/run` on {os.cpu_count()} cores of {model[1] if model else platform.machine()}. "
             "[The method](../docs/benchmarks.md) says how to read them.", "", "![Times](results.svg)"]
    for section in sections:
        heading, *rows = section.rows
        lines += ["", f"## {section.title}", ""]
        lines += ["| " + " | ".join(row) + " |" for row in [heading, ["---"] * len(heading), *rows]]
    file.write_text("\n".join(lines) + "\n")


def write_plot(sections: list[Section], file: Path) -> None:
    # Imported late: a child's peak memory starts at that of this process.
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "triad", "font.size": 8})
    plotted = [section for section in sections if section.series]
    figure = Figure(figsize=(13, 3.4 * ((len(plotted) + 2) // 3)), layout="constrained")
    for number, section in enumerate(plotted):
        axes = figure.add_subplot((len(plotted) + 2) // 3, 3, number + 1)
        for name, points in section.series.items():
            done = [(size, run.seconds) for size, run in points if run.finished]
            joined = "-" if len({size for size, _ in points}) == len(points) else ""
            line = axes.plot([x for x, _ in done], [y for _, y in done], "o" + joined, label=name, markersize=4)[0]
            late = [(size, run.seconds) for size, run in points if run.timed_out]
            axes.plot([x for x, _ in late], [y for _, y in late], "^", color=line.get_color(), fillstyle="none")
        axes.set(title=section.title, xlabel=section.x_label, ylabel="seconds (triangle: time-out)", yscale="log",
                 xscale="log" if section.x_label == "terms" else "linear")
        axes.legend(fontsize=6)
    figure.savefig(file, metadata={"Date": None, "Creator": None})
