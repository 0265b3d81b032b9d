import csv
import io
import json
import math

from support import EXAMPLES, ProgramTest

KOLMOGOROV = EXAMPLES / "kolmogorov.toml"
LORENZ = EXAMPLES / "lorenz.toml"
# The uniform state u + iv = exp(1.1it) is its only orbit.
OSCILLATOR = """
flow = "pde"
fields = ["u", "v"]
equations = ["dt(u) = u - 1.1*v - u*(u^2 + v^2) + 3*dx(u, 2)", "dt(v) = v + 1.1*u - v*(u^2 + v^2) + 3*dx(v, 2)"]
truncation = {max = [1]}
"""


class Dynamics(ProgramTest):
    def test_an_unstable_state_goes_to_the_stable_one_and_other_commands_take_the_last_state(self):
        stable = self.answer("solve", KOLMOGOROV)["solutions"][0]["energy"]
        self.triad("solve", KOLMOGOROV, "--output", "states.json")
        self.triad("simulate", KOLMOGOROV, "--from", "states.json", "--solution", "3", "--perturb", "1e-3", "--time", "150",
                   "--output", "run.json", "--report", "run.html", "--snapshots", "snapshots.json", "--every", "50")
        run = json.loads((self.folder / "run.json").read_text())
        self.assertEqual(len(run["times"]), len(run["series"]["dissipation"]))
        self.assertAlmostEqual(run["series"]["energy"][-1], stable, 4)
        self.assertIn("steady or travelling", (self.folder / "run.html").read_text())
        self.write("final.json", json.dumps(run["final"]))
        for file in ("run.json", "final.json"):
            self.assertAlmostEqual(self.answer("stability", KOLMOGOROV, "--from", file)["solutions"][0]["energy"], stable, 12)
        self.triad("refine", KOLMOGOROV, "--from", "run.json", "--unknowns", "20")
        self.assertEqual([state["time"] for state in json.loads((self.folder / "snapshots.json").read_text())["solutions"]], [0, 50, 100, 150])
        self.triad("export", "snapshots.json", "--solution", "2", "--output", "field.csv")
        resumed = self.answer("simulate", KOLMOGOROV, "--from", "field.csv", "--time", "100")
        self.assertAlmostEqual(resumed["series"]["energy"][-1], run["series"]["energy"][-1], 7)

    def test_series_come_as_csv_and_a_blow_up_is_an_answer(self):
        problem = self.write("square.toml", 'flow = "system"\nvariables = ["t"]\nequations = ["t^2"]\n')
        rows = list(csv.reader(io.StringIO(self.triad("simulate", problem, "--guess", "t=1", "--time", "0.5", "--interval", "0.25", "--csv").stdout)))
        self.assertEqual(len(set(rows[0])), 2)
        self.assertAlmostEqual(float(rows[3][1]), 2, 7)
        self.assertAlmostEqual(self.answer("simulate", problem, "--guess", "t=1", "--time", "2")["blow_up"], 1, 6)

    def test_orbits_are_refined_exported_at_any_time_and_drawn(self):
        problem = self.write("oscillator.toml", OSCILLATOR)
        self.triad("orbits", problem, "--max-period", "6", "--starts", "2", "--output", "orbits.json", "--report", "orbits.html")
        self.assertIn("Orbit 1", (self.folder / "orbits.html").read_text())
        (orbit,) = self.answer("refine", problem, "--from", "orbits.json")["orbits"]
        self.assertAlmostEqual(orbit["period"], 2 * math.pi / 1.1, 7)
        self.assertAlmostEqual(orbit["energy"], 0.5, 7)

        def amplitude(time):
            row = next(csv.DictReader(io.StringIO(self.triad("export", problem, "--from", "orbits.json", "--time", time).stdout)))
            return complex(float(row["u"]), float(row["v"]))

        self.assertAlmostEqual(amplitude(100) / amplitude(0), complex(math.cos(110), math.sin(110)), 6)
        self.assertIn("--from", self.triad("export", "orbits.json", "--time", "1", status=2).stderr)

    def test_a_search_needs_its_bound_and_keeps_its_orbits_at_a_stop(self):
        self.assertIn("--max-period", self.triad("orbits", LORENZ, status=2).stderr)
        stopped = self.answer("orbits", LORENZ, "--max-period", "12", "--starts", "100000000", "--time-limit", "1", status=3)
        self.assertEqual((stopped["completeness"], stopped["search"]["end"]), ("unproved", "limit"))
        self.assertEqual(len(stopped["orbits"]), len(stopped["starts"]["solutions"]))
