"""Runs the benchmarks, and writes their tables and plots."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import algebra
import defaults
import diagrams
import dynamics
import proving
import python_calls
import real_lists
import resolving
import searching
import solving
from bench import Bench
from problems import FOR_BASES
from report import Section, write_results

HERE = Path(__file__).resolve().parent
SECTIONS: dict[str, Callable[[Bench], Section]] = {
    "default-solve": defaults.solving,
    "default-studies": defaults.studies,
    "real-lists": real_lists.by_size,
    "real-ratios": real_lists.against_others,
    "search": searching.states_against_time,
    "resolved": resolving.by_size,
    "walls": resolving.typed_walls,
    "channelflow": resolving.beside_channelflow,
    "published-couette": resolving.published_couette,
    "published-kolmogorov": resolving.published_kolmogorov,
    "orbits": dynamics.published_orbits,
    "orbit-couette": dynamics.couette_orbit,
    "dedalus": dynamics.beside_dedalus,
    "diagrams": diagrams.whole_diagrams,
    "nagata-fold": diagrams.least_reynolds_number,
    "auto": diagrams.beside_auto,
    "python": python_calls.model_calls,
    "existence": proving.small_problems,
    "existence-kolmogorov": proving.kolmogorov,
    "existence-couette": proving.couette,
    "peers": solving.peers,
    "hard-inputs": solving.hard_inputs,
    "tracker": solving.tracker,
    "sweep": solving.sweep,
    **{f"bases-{flow}": partial(algebra.bases, flow=flow) for flow in FOR_BASES},
    "generation": algebra.generation,
    "typed": algebra.typed_generation,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--triad", type=Path, default=HERE.parent / "build" / "triad")
    parser.add_argument("--output", type=Path, default=HERE, help="folder for results.md and its plots")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS, help="measure these sections, and keep the others")
    parser.add_argument("--quick", action="store_true", help="only the smallest problems, to try the benchmarks themselves")
    parser.add_argument("--basis-limit", type=float, default=5, help="seconds for one Gröbner basis")
    parser.add_argument("--peer-limit", type=float, default=40, help="seconds for a peer, or ten times triad's time if that is longer")
    options = parser.parse_args()
    sections: dict[str, Section] = {}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.triad.resolve(), Path(folder), options.quick, options.basis_limit, options.peer_limit)
        for name in options.only:
            sections[name] = SECTIONS[name](bench)
            # A later failure must not lose what took minutes to measure.
            write_results({name: sections[name]}, list(SECTIONS), options.output)
            print(f"measured: {name}", file=sys.stderr)
    return int(any("NO" in row for section in sections.values() for row in section.rows))


if __name__ == "__main__":
    sys.exit(main())
