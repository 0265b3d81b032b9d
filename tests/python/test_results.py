import copy
import math
import pickle
import re
from fractions import Fraction
from functools import partial

import numpy as np

import triad
from support import BUILD, ROOT, PackageTest, example, system


def answers():
    flow, lorenz, model = example("kolmogorov"), example("lorenz"), example("model")
    equations = triad.equations(model)
    return [
        triad.solve(flow, all=True, digits=30), triad.solve(example("forced-channel")), triad.solve(example("travelling-wave")),
        triad.solve(example("large/couette-8"), max_dissipation=1), triad.solve(example("walls/rigid-convection"), method="search", starts=20),
        triad.linear_stability(flow), triad.refine(flow, unknowns=20), triad.prove(flow, solutions=2),
        triad.bifurcations(lorenz, ("r", 20, 30), orbits=True, second=("sigma", 9, 11)), triad.sweep(flow, ("nu", 0.2, 0.5), 3),
        triad.simulate(flow, time=1, perturb=0.1, snapshot_interval=0.5), triad.find_orbits(lorenz, max_period=2.4, starts=30),
        equations, triad.solvability(triad.equations(system("x", "x - 1", "x - 8"))), triad.operators(equations), triad.quadrics(equations),
        triad.eliminate(triad.equations(flow), "us_0_1"),
        triad.plane_section(equations, triad.solve(model).solutions[0], "u_1", "u_2")]


class Problems(PackageTest):
    def test_a_file_its_text_and_its_keys_are_the_same_problem(self):
        import tomllib
        for file in sorted((ROOT / "examples").glob("*.toml")) + sorted((ROOT / "examples" / "walls").glob("*.toml")):
            with self.subTest(file=file.name):
                read = triad.read_problem(file)
                same = [triad.parse_problem(file.read_text()), triad.Problem(**tomllib.loads(file.read_text())), pickle.loads(pickle.dumps(read))]
                for problem in same:
                    self.assertEqual(str(triad.equations(problem)), str(triad.equations(read)))

    def test_a_float_is_the_decimal_that_it_prints_as(self):
        problem = system("x", "x - a", a=1)
        for value, exact in [(0.05, "1/20"), (np.float32(0.1), "1/10"), (1e-30, "1e-30"), (np.int64(3), 3), ("2/7", "2/7"), (Fraction(-1, 3), "-1/3")]:
            problem.set("a", value)
            self.assertEqual(-triad.equations(problem).polynomials[0].terms[()], Fraction(exact))
        problem.set("a", 7**3000)
        self.assertEqual(triad.equations(problem).polynomials[0].evaluate([0]), -7**3000)

    def test_replace_leaves_the_original(self):
        problem = example("kolmogorov")
        larger = problem.replace(truncation=problem.truncation.replace(max=[2, 2]))
        self.assertEqual([len(triad.unknown_names(each)) for each in (problem, larger)], [4, 12])
        with self.assertRaises(TypeError):
            problem.parameters["nu"] = 1
        with self.assertRaises(triad.InputError) as caught:
            triad.solve(problem.replace(truncation={"max": [-1, 1]}))
        self.assertEqual(caught.exception.line, 0)


class Results(PackageTest):
    def test_numbers_are_floats_that_know_their_digits(self):
        wavy, _, laminar = triad.solve(example("kolmogorov"), method="real").solutions
        self.assertIsInstance(wavy.energy, float)
        self.assertEqual((laminar.energy, laminar.energy.exact, wavy.energy.exact), (0.25, Fraction(1, 4), None))
        self.assertEqual((wavy.state.dtype, wavy.stability.eigenvalues.dtype), (np.float64, np.complex128))
        root = triad.solve(system("x", "x^2 - 2"), digits=40).solutions[-1].values[0]
        self.assertLess(abs(Fraction(root.re_digits)**2 - 2), Fraction(1, 10**38))
        self.assertLessEqual(abs(abs(root) - math.sqrt(2)), root.error)
        turns = triad.solve(system("x", "4*x^2 + 1"), all=True).solutions
        self.assertEqual({turn.values[0].exact for turn in turns}, {(0, Fraction(1, 2)), (0, Fraction(-1, 2))})
        self.assertEqual({turn.state[0] for turn in turns}, {0.5j, -0.5j})

    def test_what_was_not_counted_is_none(self):
        count = triad.solve(example("travelling-wave")).count
        self.assertEqual((count.real, count.distinct), (2, None))

    def test_a_member_outlives_its_result_and_cannot_be_set(self):
        stability = triad.solve(example("kolmogorov")).solutions[2].stability
        triad.solve(example("model"))
        self.assertEqual(stability.unstable, 1)
        with self.assertRaises(AttributeError):
            stability.unstable = 0

    def test_every_answer_pickles_whole_and_shows_itself(self):
        for answer in answers():
            with self.subTest(kind=type(answer).__name__):
                for again in [pickle.loads(pickle.dumps(answer, 0)), pickle.loads(pickle.dumps(answer)), copy.deepcopy(answer)]:
                    self.assertEqual((again.to_json(), repr(again)), (answer.to_json(), repr(answer)))
                self.assertEqual(again, answer)
                self.assertIn("<pre>", answer._repr_html_())

    def test_every_member_of_a_struct_is_bound(self):
        """One that was forgotten would be lost in a pickle."""
        headers = re.sub(r"//.*", "", "".join(file.read_text() for file in (ROOT / "include" / "triad").iterdir()))
        renamed = {"from": "low", "to": "high"}
        checked = 0
        for name, body in re.findall(r"^struct (\w+) \{\n(.*?)^\};", headers, re.S | re.M):
            if hasattr(getattr(triad, name, None), "_stored"):
                members = re.findall(r"^  \w[\w:<>, ]+ (\w+)(?: = .*|\{.*\})?;", body, re.M)
                self.assertEqual({renamed.get(member, member) for member in members} - {"where"}, set(getattr(triad, name)._stored) - {"system"}, name)
                checked += 1
        self.assertGreater(checked, 40)

    def test_json_is_that_of_the_program(self):
        file = ROOT / "examples" / "kolmogorov.toml"
        self.call(BUILD / "triad", "solve", file, "--output", "saved.json")
        text = (self.folder / "saved.json").read_text()
        self.assertEqual(triad.to_json(triad.solve(triad.read_problem(file))), text)
        self.assertEqual(triad.read_result(self.folder / "saved.json").to_json(), text)

    def test_text_stays_text_in_a_notebook(self):
        shown = triad.prove(system("x", "x - 1").replace(flow="pde", variables=[], fields="u", equations="dt(u) = dx(u, 2) - u", truncation={"max": 1}))
        self.assertNotIn("<=", shown._repr_html_())
        self.assertIn("<svg", triad.bifurcations(system("x", "p - x^2", p=1), ("p", -1, 1))._repr_html_())


class Studies(PackageTest):
    def test_a_diagram_has_its_curves_as_arrays_and_gives_its_states(self):
        problem = system("x", "p - x^2", p=1)
        diagram = triad.bifurcations(problem, range=("p", -1, 4), plotted="x")
        self.assertEqual([(event.kind, event.value.exact) for event in diagram.events], [("fold", 0)])
        for curve in triad.parse_bifurcations(diagram.to_json()).curves:
            np.testing.assert_allclose(curve.state[:, 0]**2, curve.parameter, atol=1e-8)
            np.testing.assert_array_equal(curve.unstable[1:-1], curve.measure[1:-1] < 0)
        picked = triad.state_on_branch(problem, diagram, 0, 2.25)
        self.assertAlmostEqual(abs(picked.result.solutions[0].state[0]), 1.5, 9)
        self.assertEqual(len(triad.follow_branch(problem, ("p", -1, 4), triad.solve(problem), 0).events), 1)

    def test_a_simulation_starts_from_names_an_array_or_a_solution(self):
        problem = system("x y", "-x", "-2*y")
        for guess in [{"y": 3}, [0, 3], triad.Model(problem).instant([0, 3])]:
            series = triad.simulate(problem, guess, time=1, interval=0.25).series
            np.testing.assert_allclose(series["y"], 3 * np.exp(-2 * series.times), rtol=1e-7)

    def test_an_orbit_of_a_diagram_can_be_solved_again(self):
        problem = system("x y", "(p - x^2 - y^2)*x - y", "(p - x^2 - y^2)*y + x", p=0.25)
        picked = triad.state_on_branch(problem, triad.bifurcations(problem, ("p", -1, 1), orbits=True), 1, 0.25)
        self.assertAlmostEqual(triad.refine_orbits(problem, picked.orbits).orbits[0].multipliers[1], math.exp(-math.pi), 8)

    def test_a_certificate_is_saved_and_verified(self):
        problem = example("kolmogorov")
        triad.solve(problem, certificate=self.folder / "proof.json")
        self.assertEqual(triad.verify(problem, self.folder / "proof.json").solutions, 3)

    def test_a_field_is_evaluated_on_arrays(self):
        field = pickle.loads(pickle.dumps(triad.solve(example("kolmogorov")).field(2)))
        y = np.linspace(0, 3, 5)
        np.testing.assert_allclose(field.velocity([[0], [1]], y), [[[math.sin(each), 0, 0] for each in y]] * 2, atol=1e-15)
        np.testing.assert_allclose(field.vorticity(y=y)[:, 2], -field.derivative("y", y=y)[:, 0], atol=1e-15)
        grid = field.sample([3, 9])
        np.testing.assert_allclose(grid["u"], field.value("u", grid["x"], grid["y"]), atol=1e-15)
        self.assertEqual(len(triad.to_csv(field, points=4).splitlines()), 17)

    def test_polynomials_are_sympys(self):
        import sympy
        equations = triad.equations(system("x E", "x^2 + E^2 - a", "x*E - 1/3", a=1), symbolic="a")
        x, e, a = sympy.symbols("x E a")
        theirs = sympy.resultant(*(polynomial.as_expr() for polynomial in equations.to_sympy()), e)
        self.assertEqual(sympy.expand(sympy.sympify(triad.resultant(*equations.polynomials, "E")) - theirs), 0)
        self.assertEqual(triad.eliminate(equations, "x").ideal.to_sympy()[0], sympy.Poly(9 * theirs, x, a))
        self.assertEqual(triad.equations(example("model").replace(force="i*exp(i*x)")).to_sympy()[4].coeff_monomial(1), -sympy.I)
        fold = triad.bifurcations(system("x", "p^2 - 2 - x^2", p=1), ("p", 1, 2)).events[0]
        self.assertEqual(fold.minimal_polynomial.to_sympy([a]), sympy.Poly(a**2 - 2))

    def test_a_basis_keeps_its_prime_and_polynomials_their_variables(self):
        modular = triad.groebner_basis(triad.equations(system("x", "x - 1", "x - 8")), characteristic=7)
        self.assertEqual(modular.to_sympy()[0].get_modulus(), 7)
        self.assertRaisesRegex(triad.InputError, "modulo 7", triad.solvability, modular)
        f, g = (triad.equations(system(names, "x - 1", "y")).polynomials[0] for names in ["x y", "y x"])
        self.assertRaisesRegex(triad.InputError, "same variables", triad.resultant, f, g, "x")
        self.assertEqual([(str(factor), power) for factor, power in triad.eliminate(triad.equations(system("y", "y^2")), "y").factors], [("y", 2)])

    def test_answers_draw_on_axes(self):
        from matplotlib.figure import Figure
        drawn = [answer for answer in answers() if hasattr(answer, "plot")]
        drawn += [drawn[0].solutions[0].stability, triad.solve(example("lorenz")), triad.solve(example("kuramoto-sivashinsky"))]
        self.assertEqual(len(drawn), 14)
        for draw in [answer.plot for answer in drawn] + [triad.parse_bifurcations(drawn[7].to_json()).plot_loci, partial(drawn[3].plot, plane="zy")]:
            ax = Figure().subplots()
            self.assertIs(draw(ax=ax), ax)
            self.assertTrue(ax.has_data() and ax.get_xlabel(), draw)
            ax.figure.savefig(self.folder / "figure.png", dpi=20)
