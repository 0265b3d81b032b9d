import pickle

import numpy as np
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import root

import triad
from support import PackageTest, example, system


class Model(PackageTest):
    def test_scipy_takes_its_rates_and_its_jacobian_as_they_are(self):
        problem = example("lorenz")
        model = triad.Model(problem)
        start = [1, 1, 1]
        expected = triad.simulate(problem, start, time=1, tolerance=1e-12).final.solutions[0].state
        tolerances = {"rtol": 1e-10, "atol": 1e-10}
        np.testing.assert_allclose(solve_ivp(model.rates, (0, 1), start, "Radau", jac=model.jacobian, **tolerances).y[:, -1], expected, 1e-7)
        np.testing.assert_allclose(odeint(model.rates, start, [0, 1], Dfun=model.jacobian, **tolerances)[-1], expected, 1e-7)
        np.testing.assert_allclose(root(model.rates, [8, 8, 27], jac=model.jacobian).x, [72**0.5, 72**0.5, 27])
        self.assertAlmostEqual(solve_ivp(triad.Model(system("x", "-x")).rates, (0, 1), [1], **tolerances).y[0, -1], np.exp(-1))

    def test_the_state_of_a_solution_is_a_root_with_its_eigenvalues(self):
        for name in ["kolmogorov", "forced-channel", "walls/rigid-convection", "large/couette-8", "five-mode"]:
            problem = example(name)
            model = pickle.loads(pickle.dumps(triad.Model(problem)))
            result = triad.solve(problem, method="search", starts=30)
            self.assertEqual(model.names, result.unknowns)
            for solution in result.solutions:
                jacobian = model.jacobian(solution.state)
                self.assertLess(np.abs(model.rates(solution.state)).max(), 1e-11 * np.abs(jacobian).max() * (1 + np.abs(solution.state).max()))
                self.assertAlmostEqual(np.linalg.eigvals(jacobian).real.max(), solution.stability.eigenvalues[0].real, 7)

    def test_a_large_model_has_the_derivatives_of_its_rates(self):
        # The limit is for making the model, and not for its use.
        model = triad.Model(example("kolmogorov").replace(truncation={"max": [12, 12]}), time_limit=30)
        x, direction = np.random.default_rng(1).normal(size=(2, len(model.names)))
        difference = (model.rates(x + direction) - model.rates(x - direction)) / 2  # It is exact for quadratic rates.
        np.testing.assert_allclose(model.jacobian(x) @ direction, difference, atol=1e-9)
        np.testing.assert_allclose(model.jacobian_times(x, direction), difference, atol=1e-9)

    def test_a_state_is_checked(self):
        model = triad.Model(example("lorenz"))
        np.testing.assert_array_equal(model.rates(np.arange(6)[::2]), model.rates([0.0, 2.0, 4.0]))
        for state in [[1, 2], np.ones((3, 1)), []]:
            self.assertRaises(triad.InputError, model.rates, state)
        for state in [[1j, 0, 0], "abc", None, [1, [2], 3]]:
            self.assertRaises(TypeError, model.jacobian, state)
        flame = triad.solve(example("kuramoto-sivashinsky")).solutions[1]
        self.assertRaisesRegex(triad.InputError, "another problem", triad.Model(example("kolmogorov")).state_of, flame)
        self.assertRaisesRegex(triad.InputError, "one equation", triad.Model, system("x y", "x"))
