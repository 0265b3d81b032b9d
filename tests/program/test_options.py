import json
import re

import numpy
from support import EXAMPLES, ProgramTest
from vtkmodules.vtkIOLegacy import vtkStructuredPointsReader

KOLMOGOROV = EXAMPLES / "kolmogorov.toml"
MODEL = EXAMPLES / "model.toml"
ALONG = ["--parameter", "nu", "--range", "0.15:0.4"]
# With a value that must change what the command prints or writes, unless it is refused.
SOLVER_OPTIONS = {"--method": ["search", "--starts", "5"], "--all": [], "--digits": ["30"], "--max-dissipation": ["0"], "--max-norm": ["0"],
                  "--checkpoint": ["side"], "--certificate": ["side"], "--report": ["side"], "--starts": ["5"]}
# These change only the way to the same answer.
ROUTE_OPTIONS = {"--algorithm": ["slimgb"], "--count-time": ["9"], "--no-vectors": [], "--no-symmetry": []}
NEWTON_OPTIONS = {"--newton-tolerance": ["0.3"], "--newton-steps": ["1"]}
STEP_OPTIONS = {"--max-step": ["0.2"], "--corrector-tolerance": ["1e-3"], "--max-points": ["3"], "--min-step": ["0.5"]}


class Options(ProgramTest):
    def setUp(self):
        super().setUp()
        self.triad("solve", KOLMOGOROV, "--output", "k.json")

    def outcome(self, *arguments):
        side = self.folder / "side"
        side.unlink(missing_ok=True)
        done = self.triad(*arguments, "--quiet", status=None)
        return done.returncode, done.stdout, done.stderr, side.exists()

    def test_every_option_of_a_command_that_solves_acts_or_is_refused(self):
        solving = [["solve", KOLMOGOROV], ["refine", KOLMOGOROV, "--unknowns", "9", "--json"], ["sweep", KOLMOGOROV, *ALONG, "--steps", "2", "--json"]]
        not_solving = [["refine", KOLMOGOROV, "--unknowns", "9", "--from", "k.json"], ["export", "k.json", "--solution", "1", "--grid", "2"],
                       ["bifurcations", KOLMOGOROV, *ALONG, "--from", "k.json", "--solution", "1"], ["conics", KOLMOGOROV],
                       ["stability", KOLMOGOROV, "--from", "k.json", "--solution", "1"]]
        for command in solving + not_solving:
            plain = self.outcome(*command)
            self.assertEqual(plain[0], 0, plain)
            for option, value in (SOLVER_OPTIONS | (ROUTE_OPTIONS if command in not_solving else {})).items():
                with self.subTest(command=command, option=option):
                    changed = self.outcome(*command, option, *value)
                    self.assertNotEqual(changed, plain)
                    self.assertTrue(changed[0] == 0 or (changed[0] == 2 and option in changed[2]), changed)

    def test_no_option_of_solve_is_missing_from_that_test(self):
        common = {"--help", "--set", "--output", "--jobs", "--time-limit", "--memory-limit", "--seed", "--quiet", "--json"}
        self.assertEqual(set(re.findall(r"--[a-z-]+", self.triad("solve", "--help").stdout)), {*common, *SOLVER_OPTIONS, *ROUTE_OPTIONS, *NEWTON_OPTIONS})

    def test_the_options_of_newtons_method_and_of_continuation_act(self):
        guess = ["stability", KOLMOGOROV, "--guess", "us_0_1=0.5,us_1_0=1,us_1_1=0.3", "--json"]
        search = ["solve", KOLMOGOROV, "--method", "search", "--starts", "20", "--json"]
        for command, options in [(guess, NEWTON_OPTIONS), (search, NEWTON_OPTIONS),
                                 (["bifurcations", KOLMOGOROV, *ALONG, "--from", "k.json", "--solution", "1", "--json"], STEP_OPTIONS)]:
            plain = self.outcome(*command)
            self.assertEqual(plain[0], 0, plain)
            for option, value in options.items():
                with self.subTest(command=command, option=option):
                    self.assertNotEqual(self.outcome(*command, option, *value), plain)
                    self.assertEqual(self.outcome(*command, option, "0")[0], 2)

    def test_an_option_that_its_company_makes_idle_is_refused(self):
        for arguments in [["solve", "--method", "exact", "--starts", "5"], ["solve", "--method", "real", "--count-time", "5"],
                          ["solve", "--method", "search", "--algorithm", "f4"], ["solve", "--method", "eigen", "--no-vectors"],
                          ["bifurcations", *ALONG, "--all"], ["equations", "--json", "--format", "latex"],
                          ["sweep", *ALONG, "--csv", "--output", "s.json"]]:
            with self.subTest(arguments=arguments):
                self.assertIn("has no effect", self.triad(arguments[0], KOLMOGOROV, *arguments[1:], status=2).stderr)

    def test_whole_numbers_are_decimal(self):
        self.assertEqual([self.answer("solve", MODEL, "--digits", text)["made_by"]["digits"] for text in ["020", "08"]], [20, 8])
        self.assertEqual(self.answer("solve", MODEL, "--seed", "010")["made_by"]["seed"], 10)
        self.assertEqual(len(self.triad("export", "k.json", "--solution", "03", "--grid", "010,02").stdout.splitlines()), 21)
        twelve = self.write("twelve.toml", "flow = system\nvariables = [x]\nequations = ['" + "*".join(f"(x - {k})" for k in range(1, 13)) + "']")
        self.triad("solve", twelve, "--output", "twelve.json")
        states = self.answer("stability", twelve, "--from", "twelve.json", "--solution", "010, 2-3")["solutions"]
        self.assertEqual([round(state["values"]["x"]) for state in states], [2, 3, 10])

    def test_bad_values_are_refused(self):
        export = ["export", "k.json", "--solution"]
        for arguments, cause in [([*export, "1", "--time", "nan"], "finite"), ([*export, "1,2"], "one --solution"), ([*export, "0"], "from 1"),
                                 ([*export, "1", "--output", "u.h5"], "cannot be a .h5"), (["refine", KOLMOGOROV, "--unknowns", "-5"], "negative"),
                                 (["stability", KOLMOGOROV, "--from", "k.json", "--solution", "1", "--output", "k.json"], "overwritten")]:
            with self.subTest(arguments=arguments):
                self.assertIn(cause, self.triad(*arguments, status=2).stderr)

    def test_a_result_is_known_by_its_contents_and_may_follow_a_list(self):
        expected = self.triad("export", "k.json", "--solution", "1", "--grid", "2,3").stdout
        for name in ["K.JSON", "saved"]:
            self.write(name, (self.folder / "k.json").read_text())
            self.assertEqual(self.triad("export", "--grid", "2,3", name, "--solution", "1").stdout, expected)
        self.assertEqual(self.triad("export", "--grid", "2", "3", "k.json", "--solution", "1").stdout, expected)

    def test_numpy_reads_an_exported_state(self):
        self.triad("export", "k.json", "--solution", "3", "--grid", "5,9", "--output", "u.npy")
        grid = numpy.load(self.folder / "u.npy")
        self.assertEqual(grid.shape, (9, 5))
        numpy.testing.assert_allclose(grid["y"][:, 0], numpy.linspace(0, 2 * numpy.pi, 9))
        numpy.testing.assert_allclose(grid["u"], numpy.sin(grid["y"]), atol=1e-14)

    def test_any_name_of_a_field_reaches_its_reader(self):
        problem = self.write("p.toml", "flow = pde\nfields = ['θ', NULL_ARRAY]\nequations = ['dt(θ) = 1 - θ', 'dt(NULL_ARRAY) = 2 - NULL_ARRAY']\ntruncation.max = [1]")
        self.triad("export", problem, "--output", "u.npy")
        self.assertEqual(numpy.load(self.folder / "u.npy")["θ"][0], 1)
        self.triad("export", problem, "--output", "u.vtk")
        reader = vtkStructuredPointsReader()
        reader.SetFileName(str(self.folder / "u.vtk"))
        reader.Update()
        self.assertEqual(reader.GetOutput().GetPointData().GetArray("NULL_ARRAY").GetTuple(0), (2,))

    def test_refine_takes_several_solutions(self):
        refined = json.loads(self.triad("refine", KOLMOGOROV, "--from", "k.json", "--solution", "2,3", "--unknowns", "9", "--json").stdout)
        self.assertEqual([state["solutions"] for state in refined["states"]], [[1], [2]])
