"""What every section of the benchmarks shares."""

import json
from dataclasses import dataclass
from pathlib import Path

from measure import Run, measure
from peers import exporter, saved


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

    def solve(self, problem: Path, *options: str, jobs: int = 2) -> Run:
        return measure([self.triad, "solve", problem, "--json", "--jobs", str(jobs), *options], 1200, repeat_below=8)
