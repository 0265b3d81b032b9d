"""The real route, against path tracking and against counting."""

import json
from pathlib import Path

from bench import Bench
from measure import measure
from peers import exporter, plain_count, saved
from problems import CASES, FOR_REAL_LISTS, LARGE
from report import Section

BOUND = ["--max-dissipation", "7/200"]
COUNTED_UNKNOWNS = 12


def against_others(bench: Bench) -> Section:
    section = Section("Real lists, against other routes", "", [["Case", "`--method real`", "Other route", "Its time", "Ratio"]])
    small, large = ("channel-couette-8",) * 2 if bench.quick else ("real-couette-12", "real-couette-17")
    own = bench.solve(CASES / f"{large}.toml", "--method", "real", *BOUND)
    other = bench.solve(CASES / f"{large}.toml", "--method", "numerical")
    section.rows.append([large, str(own), "`--method numerical`", str(other), other.ratio_to(own)])
    own = bench.solve(CASES / f"{small}.toml", "--method", "real", *BOUND)
    other = measure(plain_count(exporter(bench.triad, CASES / f"{small}.toml"), bench.folder), 600)
    section.rows.append([small, str(own), "slimgb mod 32003", str(other), other.ratio_to(own)])
    return section


def claim(output: str) -> str:
    result = json.loads(output)
    bound = result.get("complete_within", {}).get("dissipation")
    grade = "proved" if result["real_completeness"] == "proved" else f"proved to {bound}" if bound else "unproved"
    return f"{result['count']['real']}, {grade}"


def by_size(bench: Bench) -> Section:
    section = Section("Real lists of Couette flow", "unknowns",
                      [["Unknowns", "Real states", "`--method real`", "`triad verify`", "Certificate", "`--method counted`"]])
    certificate: Path = bench.folder / "proof.json"
    model = (LARGE / "couette-17.toml").read_text()
    for modes, degrees in FOR_REAL_LISTS[:1] if bench.quick else FOR_REAL_LISTS:
        problem = saved(bench.folder / "couette.toml", model.replace("[1, 1]\n", f"{modes}\n").replace("[5, 6, 5]", str(degrees)))
        unknowns = bench.unknowns(problem)
        real = bench.solve(problem, "--method", "real", *BOUND, "--certificate", str(certificate))
        verified = measure([bench.triad, "verify", problem, certificate, "--jobs", "2"], 600, repeat_below=3)
        section.plot("real", unknowns, real)
        section.plot("verify", unknowns, verified)
        section.rows.append([str(unknowns), claim(real.output), str(real), str(verified), f"{certificate.stat().st_size / 1e6:.2f} MB", ""])
        if unknowns <= COUNTED_UNKNOWNS:
            counted = bench.solve(problem, "--method", "counted")
            section.plot("counted", unknowns, counted)
            section.rows[-1][-1] = str(counted)
    return section
