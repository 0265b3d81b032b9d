import csv
import io
import json
import math
from xml.dom import minidom

from support import EXAMPLES, ProgramTest

FIVE_MODE = [EXAMPLES / "five-mode.toml", "--parameter", "R", "--range", "10:40"]
# Its orbits have the radius sqrt(p) and the period 2 pi / 1.1.
OSCILLATOR = """
flow = "system"
variables = ["x", "y"]
equations = ["(p - x^2 - y^2)*x - 1.1*y", "(p - x^2 - y^2)*y + 1.1*x"]
parameters.p = -1
"""
# Its first cell is born at L = 1, and has the amplitude sqrt(4/3 (1 - 1/L^2)).
BISTABLE = """
flow = "pde"
fields = ["u"]
equations = ["dt(u) = dx(u, 2) + u - u^3"]
lengths = ["2*pi*L"]
parameters.L = 0.5
truncation.max = [1]
symmetry = [{flip = [-1], signs = [-1]}]
"""


class Diagrams(ProgramTest):
    def test_both_studies_write_their_curves_and_a_figure(self):
        for command in ("bifurcations", "sweep"):
            diagram = self.answer(command, *FIVE_MODE, "--curves", "curves.csv", "--svg", "figure.svg")
            rows = list(csv.DictReader(io.StringIO((self.folder / "curves.csv").read_text())))
            points = [(k + 1, point["value"], point["measure"]) for k, curve in enumerate(diagram["curves"]) for point in curve]
            self.assertEqual([(int(row["branch"]), float(row["R"]), float(row["measure"])) for row in rows], points)
            for event in diagram["events"]:
                self.assertGreater(len(event["branches"]), 1)
                for branch in (diagram["branches"][k] for k in event["branches"]):
                    self.assertTrue(branch["from"] - 1e-9 <= event["value"] <= branch["to"] + 1e-9)
            self.assertEqual(minidom.parse(str(self.folder / "figure.svg")).documentElement.getAttribute("width"), "86mm")
        self.assertTrue(self.triad("bifurcations", *FIVE_MODE, "--csv").stdout.startswith("R,branch,kind,"))

    def test_a_stopped_study_writes_the_curves_that_it_has(self):
        stopped = self.answer("bifurcations", EXAMPLES / "rossler.toml", "--parameter", "a", "--range", "0.001:0.2", "--switch", "--orbits",
                              "--max-step", "1e-4", "--max-points", "1000000", "--time-limit", "1", "--curves", "curves.csv", status=3)
        self.assertTrue(stopped["stopped"])
        self.assertEqual(len((self.folder / "curves.csv").read_text().splitlines()), 1 + sum(map(len, stopped["curves"])))

    def test_other_commands_start_from_an_event_or_a_branch(self):
        problem = self.write("bistable.toml", BISTABLE)
        study = ["--parameter", "L", "--range", "0.5:3"]
        self.triad("bifurcations", problem, *study, "--switch", "--output", "diagram.json")
        cell = ["--from", "diagram.json", "--branch", "2", "--at", "2"]
        self.assertAlmostEqual(self.answer("stability", problem, *cell)["solutions"][0]["energy"], 0.25, 10)
        self.assertAlmostEqual(self.answer("simulate", problem, *cell, "--time", "1")["series"]["energy"][-1], 0.25, 8)
        self.triad("refine", problem, *cell, "--unknowns", "5")
        self.assertAlmostEqual(max(float(row["u"]) for row in csv.DictReader(io.StringIO(self.triad("export", problem, *cell).stdout))), 1, 9)
        self.assertAlmostEqual(self.answer("stability", problem, "--from", "diagram.json", "--event", "1")["solutions"][0]["eigenvalues"][0][0], 0, 8)
        self.assertEqual(len(self.answer("bifurcations", problem, *study, "--from", "diagram.json", "--event", "1", "--switch")["curves"]), 2)
        self.assertIn("--event N", self.triad("stability", problem, "--from", "diagram.json", status=2).stderr)
        self.assertIn("no branch 3", self.triad("stability", problem, "--from", "diagram.json", "--branch", "3", "--at", "2", status=2).stderr)

    def test_an_orbit_of_a_branch_serves_as_a_saved_one(self):
        problem = self.write("oscillator.toml", OSCILLATOR)
        self.triad("bifurcations", problem, "--parameter", "p", "--range", "-1:1", "--orbits", "--output", "diagram.json")
        self.assertEqual(json.loads((self.folder / "diagram.json").read_text())["branches"][1]["kind"], "periodic")
        orbit = ["--from", "diagram.json", "--branch", "2", "--at", "1/4"]
        self.assertAlmostEqual(self.answer("orbits", problem, *orbit)["orbits"][0]["multipliers"][1][0], math.exp(-math.pi / 1.1), 8)
        further = self.answer("bifurcations", problem, *orbit, "--parameter", "p", "--range", "0.1:4")
        self.assertAlmostEqual(further["curves"][0][-1]["measure"], 2, 6)
        self.assertIn("is an orbit", self.triad("stability", problem, *orbit, status=2).stderr)

    def test_a_stored_diagram_and_stored_orbits_still_open(self):
        lorenz, stored = EXAMPLES / "lorenz.toml", EXAMPLES.parent / "tests" / "stored"
        hopf = self.answer("stability", lorenz, "--from", stored / "diagram-1.json", "--event", "1")
        self.assertAlmostEqual(hopf["solutions"][0]["eigenvalues"][0][1], math.sqrt(8 / 3 * (10 + 470 / 19)), 6)
        self.assertEqual(self.answer("orbits", lorenz, "--from", stored / "diagram-1.json", "--branch", "3", "--at", "24.5")["orbits"][0]["unstable"], 1)
        self.assertAlmostEqual(self.answer("orbits", lorenz, "--from", stored / "orbits-1.json")["orbits"][0]["period"], 1.5586522107, 9)
