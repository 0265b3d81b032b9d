"""Tables and plots, both made from the same sections."""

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


def table_of(name: str, section: Section) -> str:
    heading, *rows = section.rows
    lines = [f"## {section.title}", "", *([f"![Times](plots/{name}.svg)", ""] if section.series else [])]
    return "\n".join(lines + ["| " + " | ".join(row) + " |" for row in [heading, ["---"] * len(heading), *rows]]) + "\n"


def write_plot(section: Section, file: Path) -> None:
    # Imported late: a child's peak memory starts at that of this process.
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "triad", "font.size": 8})
    figure = Figure(figsize=(5.5, 3.4), layout="constrained")
    axes = figure.add_subplot()
    for name, points in section.series.items():
        done = [(size, run.seconds) for size, run in points if run.finished]
        line = axes.plot([x for x, _ in done], [y for _, y in done], "o-", label=name, markersize=4)[0]
        late = [(size, run.seconds) for size, run in points if run.timed_out]
        axes.plot([x for x, _ in late], [y for _, y in late], "^", color=line.get_color(), fillstyle="none")
    axes.set(title=section.title, xlabel=section.x_label, ylabel="seconds (triangle: time-out)", yscale="log",
             xscale="log" if section.x_label == "terms" else "linear")
    axes.legend(fontsize=6)
    file.parent.mkdir(exist_ok=True)
    figure.savefig(file, metadata={"Date": None, "Creator": None})


def write_results(sections: dict[str, Section], order: list[str], folder: Path) -> None:
    """A section that was not measured keeps its table."""
    file = folder / "results.md"
    _, *parts = re.split(r"\n<!-- (\S+) -->\n", file.read_text() if file.exists() else "")
    tables = dict(zip(parts[::2], parts[1::2]))
    for name, section in sections.items():
        tables[name] = table_of(name, section)
        if section.series:
            write_plot(section, folder / "plots" / f"{name}.svg")
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    file.write_text(f"# Benchmark results\n\nWritten by `benchmarks/run` on {os.cpu_count()} cores of "
                    f"{model[1] if model else platform.machine()}. [The method](../docs/benchmarks.md) says how to read them.\n"
                    + "".join(f"\n<!-- {name} -->\n{tables[name]}" for name in order if name in tables))
