import csv
import io
import json
import math
import re
import xml.etree.ElementTree as ElementTree

from support import EXAMPLES, ProgramTest
from vtkmodules.vtkIOLegacy import vtkStructuredPointsReader

KOLMOGOROV = EXAMPLES / "kolmogorov.toml"
MODEL = EXAMPLES / "model.toml"


class Commands(ProgramTest):
    def test_prove_takes_saved_states_and_verify_repeats_its_claim(self):
        problem = EXAMPLES / "kolmogorov.toml"
        self.triad("solve", problem, "--output", "states.json")
        (proof,) = self.answer("prove", problem, "--from", "states.json", "--solution", "3", "--certificate", "proof.json")["proofs"]
        self.assertEqual((proof["solution"], proof["proved"]), (2, True))
        self.assertLess(proof["radius"], proof["unique_within"])
        low, high = proof["enclosures"]["energy"]
        self.assertTrue(low < 0.25 < high)
        self.assertEqual(self.answer("verify", problem, "proof.json")["proofs"], [proof])
        self.assertIn("does not hold", self.triad("verify", problem, "proof.json", "--set", "nu=1/6", status=2).stderr)

    def test_a_state_that_is_not_proved_is_an_answer(self):
        done = self.triad("prove", EXAMPLES / "womersley.toml", "--certificate", "proof.json", "--json")
        self.assertEqual([set(proof) for proof in json.loads(done.stdout)["proofs"]], [{"solution", "proved", "reason"}])
        self.assertIn("no certificate", done.stderr)
        self.assertFalse((self.folder / "proof.json").exists())

    def test_usage_and_input_faults_have_status_2(self):
        bad = self.write("bad.toml", 'flow = "periodic"\nviscosity = 0,05\n[truncation]\nmax = [1, 1]\n')
        for arguments, cause in [
            ([], "name a command"),
            (["slove", MODEL], "no command 'slove'"),
            (["solve", MODEL, "--output", "states.CSV"], "cannot be a .csv"),
            (["solve", bad], "bad.toml:2"),
            (["solve", KOLMOGOROV, "--set", "mu=1"], "did you mean 'nu'"),
            (["solve", KOLMOGOROV, "--set", "nu=1/0"], "division by zero"),
            (["solve", KOLMOGOROV, "--method", "guess"], "--method"),
            (["solve", KOLMOGOROV, "--digits", "0"], "digits"),
            (["solve", KOLMOGOROV, "--memory-limit", "lots"], "amount of memory"),
            (["solve", KOLMOGOROV, "--output", "missing/out"], "cannot write"),
            (["solve", bad, "--output", bad], "would be overwritten"),
            (["sweep", KOLMOGOROV, "--parameter", "nu", "--range", "1"], "LO:HI"),
            (["conics", KOLMOGOROV, "--centre", "1"], "has no centre"),
            (["resultant", MODEL, "--equations", "1,99"], "no equation 99"),
            (["equations", MODEL, "--symbolic", "a"], "no parameter"),
            (["export", KOLMOGOROV], "--solution"),
        ]:
            with self.subTest(arguments=arguments):
                done = self.triad(*arguments, status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_a_full_disk_is_an_error_and_the_result_is_not_lost(self):
        self.assertIn("1/18", self.triad("solve", MODEL, "--output", "/dev/full", status=2).stdout)
        with open("/dev/full", "w") as full:
            self.assertIn("No space left", self.triad("solve", MODEL, stdout=full, status=2).stderr)

    def test_set_overrides_a_parameter(self):
        self.assertEqual(self.answer("solve", KOLMOGOROV, "--set", "nu=0.5")["count"]["real"], 1)

    def test_the_algebra_commands_write_json(self):
        self.assertEqual(self.answer("groebner", MODEL, "--check")["polynomials"][-1], "324*u_3^2 - 36*u_3 + 1")
        self.assertEqual(self.answer("eliminate", MODEL, "--keep", "u_2")["factors"], [{"polynomial": "4*u_2 - 1", "multiplicity": 2}])
        self.assertEqual(self.answer("eliminate", KOLMOGOROV, "--keep", "us_0_1,nu")["parameters"], ["nu"])
        self.assertEqual(self.answer("solvable", MODEL)["degree"], 2)
        self.assertTrue(self.answer("resultant", MODEL, "--at", "u_1=1,u_2=1/3")["ruled_out"])
        self.assertEqual(self.answer("conics", MODEL)["quadrics"][3]["radius"], "0")
        self.assertEqual(self.answer("operators", MODEL)["force"][4], "1")
        self.assertEqual(self.answer("extend", MODEL)["coefficients"][4]["exact"], "25/2304")
        self.triad("conics", MODEL, "--plane", "u_2,u_3", "--svg", "plane.svg")
        self.assertTrue(ElementTree.parse(self.folder / "plane.svg").getroot().tag.endswith("svg"))

    def test_an_inconsistent_system_is_an_answer(self):
        file = self.write("none.ms", "x,y\n0\nx,\ny,\nx+y-1\n")
        self.assertIn("No solution", self.triad("solve", file).stdout)
        self.assertIn("pairwise test passes", self.triad("solvable", file).stdout)

    def test_sweep_writes_csv(self):
        text = self.triad("sweep", EXAMPLES / "lorenz96.toml", "--parameter", "F", "--range", "-1:0", "--steps", "3", "--csv").stdout
        rows = list(csv.DictReader(io.StringIO(text)))
        self.assertEqual([row["F"] for row in rows], ["-1"] * 3 + ["-0.5"] * 3 + ["0"])
        self.assertEqual(len({row["branch"] for row in rows}), 3)

    def test_names_of_the_output_may_be_names_of_unknowns(self):
        file = self.write("p.toml", "flow = system\nvariables = [energy, real]\nequations = [branch - energy, 7 - real]\n[parameters]\nbranch = 3\n")
        text = self.triad("sweep", file, "--parameter", "branch", "--range", "4:5", "--steps", "2", "--csv").stdout
        header, first, _ = csv.reader(io.StringIO(text))
        self.assertEqual(len(set(header)), len(header))
        row = dict(zip(header, first))
        self.assertEqual([row[key] for key in ["branch", "triad.branch", "energy", "real"]], ["4", "1", "4", "7"])
        (solution,) = self.answer("solve", file)["solutions"]
        self.assertIs(solution["real"], True)
        self.assertEqual(solution["exact"], {"energy": "3", "real": "7"})

    def test_changed_names_get_a_warning(self):
        for command in ["equations", "groebner"]:
            done = self.triad(command, KOLMOGOROV, "--symbolic", "NU", "--format", "msolve")
            self.assertIn("--symbolic NU was read as 'nu'", done.stderr)
            self.assertIn("the parameter nu is written as one more unknown", done.stderr)
        self.assertIn("letter case", self.triad("equations", KOLMOGOROV, "--set", "Nu=1").stderr)

    def test_names_with_brackets_reach_singular_as_text(self):
        file = self.write("input.txt", "u[1],u[2]\n0\nu[1]^2-2,\nu[2]-u[1]\n")
        for solution, sign in zip(self.answer("solve", file)["solutions"], [-1, 1], strict=True):
            self.assertAlmostEqual(solution["values"]["u[2]"], sign * math.sqrt(2))
        self.triad("script", file, "--output", "script.sing")
        self.assertIn("u[2] = -1.41421356", self.call("Singular", "-q", "--no-rc", "script.sing").stdout)

    def test_every_figure_of_a_report_is_well_formed(self):
        for command in [["solve"], ["refine", "--unknowns", "20"], ["sweep", "--parameter", "nu", "--range", "0.2:0.6", "--steps", "3"]]:
            self.triad(command[0], KOLMOGOROV, *command[1:], "--report", "page.html")
            figures = re.findall(r"<figure>(?:<figcaption>[^<]*</figcaption>)?(.*?)</figure>", (self.folder / "page.html").read_text(), re.S)
            self.assertGreater(len(figures), 2)
            for figure in figures:
                self.assertNotRegex(figure, r"\bnan\b|\binf\b")
                ElementTree.fromstring(figure)

    def test_vtk_reads_an_exported_state(self):
        self.triad("solve", KOLMOGOROV, "--output", "result.json")
        self.triad("export", "result.json", "--solution", "3", "--grid", "5,9", "--output", "state.vtk")
        reader = vtkStructuredPointsReader()
        reader.SetFileName(str(self.folder / "state.vtk"))
        reader.Update()
        grid = reader.GetOutput()
        self.assertEqual(grid.GetDimensions(), (5, 9, 1))
        rows = list(csv.DictReader(io.StringIO(self.triad("export", KOLMOGOROV, "--solution", "3", "--grid", "5,9").stdout)))
        for point, row in enumerate(rows):
            y = grid.GetPoint(point)[1]
            self.assertAlmostEqual(grid.GetPointData().GetArray("velocity").GetTuple(point)[0], math.sin(y))
            self.assertAlmostEqual(grid.GetPointData().GetArray("vorticity").GetTuple(point)[2], -math.cos(y))
            self.assertAlmostEqual(grid.GetPointData().GetArray("pressure").GetTuple(point)[0], 0)
            self.assertAlmostEqual(float(row["u"]), math.sin(y))
