"""Proofs that states exist for the untruncated equations."""

import json
from pathlib import Path
from typing import Any

from bench import Bench
from problems import LARGE
from report import Section
from resolving import  LOWER_BRANCH, NAGATA, WALLS, is_published,  result_in, run_to_file, small_states

HEADINGS = ["States", "Proved", "Time to prove", "Time to verify", "Certificate", "Largest radius", "Least radius of uniqueness"]


def row(bench: Bench, name: str, problem: Path, *options: str | Path) -> list[str]:
    certificate = bench.folder / "existence.json"
    certificate.unlink(missing_ok=True)
    proving, file = run_to_file(bench, "proofs.json", "prove", problem, *options, "--certificate", certificate)
    tried: list[dict[str, Any]] = json.loads(file.read_text())["proofs"]
    proved = [proof for proof in tried if proof["proved"]]
    start = [name, f"{len(proved)} of {len(tried)}", str(proving)]
    if not proved:
        return [*start, "", "", "", ""]
    return [*start, str(run_to_file(bench, "verified.json", "verify", problem, certificate)[0]), f"{certificate.stat().st_size / 1e6:.2g} MB",
            f"{max(proof['radius'] for proof in proved):.1e}", f"{min(proof['unique_within'] for proof in proved):.1e}"]


def small_problems(bench: Bench) -> Section:
    section = Section("Existence: typed equations and a forced box", "", [HEADINGS])
    cases = {"Rolls between rigid plates": WALLS / "rigid-convection.toml"}
    if not bench.quick:
        cases |= {"Carrier's problem": WALLS / "carrier.toml", "Kuramoto-Sivashinsky, L = 22": LARGE / "flame-22.toml",
                  "Swift-Hohenberg in 2D": LARGE / "hexagons.toml", "Taylor-Green force in 3D": LARGE / "taylor-green.toml"}
    for name, problem in cases.items():
        method = ["--method", "search"] if problem.parent == LARGE else []
        section.rows.append(row(bench, name, problem, "--from", run_to_file(bench, "listed.json", "solve", problem, *method)[1]))
    return section


def couette(bench: Bench) -> Section:
    section = Section("Existence: Nagata's states", "", [HEADINGS])
    if not bench.quick:
        start = small_states(bench)
        section.rows += [row(bench, name, NAGATA, "--from", start, *chosen) for name, chosen in [("Lower branch", LOWER_BRANCH), ("Upper branch", ["--solution", "1"])]]
    return section


def kolmogorov(bench: Bench) -> Section:
    section = Section("Existence: Kolmogorov flow", "", [HEADINGS])
    if bench.quick:
        return section
    file = run_to_file(bench, "quiet.json", "refine", LARGE / "kolmogorov-40.toml", "--until", "1e-3", "--max-dissipation", "0.13", "--starts", "400")[1]
    states = result_in(file)["solutions"]
    for name in ["E1", "E4", "T1"]:
        number = next((number for number, state in enumerate(states, 1) if is_published(state, name)), None)
        if number is None:
            section.rows.append([name, "the search missed it", *[""] * (len(HEADINGS) - 2)])
            continue
        section.rows.append(row(bench, name, LARGE / "kolmogorov-40.toml", "--from", file, "--solution", str(number)))
    return section
