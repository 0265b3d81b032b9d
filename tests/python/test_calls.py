import pickle
import signal
import threading
import time
import warnings

import triad
from support import BUILD, ROOT, PackageTest, example, system

ENDLESS = {"method": "search", "starts": 10**9}


class Errors(PackageTest):
    def test_they_have_the_programs_messages(self):
        import subprocess
        file = self.folder / "bad.toml"
        file.write_text('flow = "system"\nvariables = ["x"]\nequations = ["x +* 1"]\n')
        with self.assertRaises(triad.InputError) as caught:
            triad.solve(triad.read_problem(file))
        self.assertIn(str(caught.exception), subprocess.run([BUILD / "triad", "solve", file], capture_output=True, text=True).stderr)
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).line, 3)

    def test_a_wrong_argument_is_named(self):
        problem = example("kolmogorov")
        for kind, message, call in [
            (TypeError, "'methd'.*'method'", lambda: triad.solve(problem, methd="real")),
            (ValueError, "method: .*'reel'.*'real'", lambda: triad.solve(problem, method="reel")),
            (TypeError, "digits: expected a whole number", lambda: triad.solve(problem, digits=2.5)),
            (ValueError, "jobs: .* from 0", lambda: triad.solve(problem, jobs=-1)),
            (ValueError, "time_limit", lambda: triad.solve(problem, time_limit=float("nan"))),
            (TypeError, "newton: unknown keyword 'tol'", lambda: triad.solve(problem, newton={"tol": 1})),
            (TypeError, "problem: expected Problem", lambda: triad.solve("kolmogorov.toml")),
            (TypeError, "'range' is missing", lambda: triad.bifurcations(problem)),
            (ValueError, "range: a range is", lambda: triad.bifurcations(problem, (0, 1))),
            (TypeError, "truncation: unknown keyword 'maxx'", lambda: triad.Problem(truncation={"maxx": 1})),
            (ValueError, "viscosity: .*finite", lambda: triad.Problem(viscosity=float("inf"))),
            (TypeError, "no form of to_json", lambda: triad.to_json(3)),
            (ValueError, "no position 7", lambda: triad.linear_stability_saved(problem, triad.solve(problem), 7)),
            (ValueError, "nowhere", lambda: triad.read_result("nowhere.json")),
        ]:
            self.assertRaisesRegex(kind, message, call)

    def test_an_answer_that_cannot_be_saved_is_kept(self):
        with self.assertRaises(triad.Unsaved) as caught:
            triad.solve(example("kolmogorov"), certificate="/dev/full")
        self.assertEqual(len(caught.exception.answer.solutions), 3)

    def test_warnings_are_pythons(self):
        with warnings.catch_warnings(record=True) as seen:
            warnings.simplefilter("always")
            triad.solve(system("x", "x - pi").replace(round=10))
        self.assertEqual([(each.category, each.filename) for each in seen], [(triad.Notice, __file__)])
        self.assertIn("rounded", str(seen[0].message))


class LongCalls(PackageTest):
    def test_a_stop_carries_what_was_known(self):
        with self.assertRaises(triad.Stopped) as caught:
            triad.simulate(example("lorenz"), [1, 1, 1], time=1e9, time_limit=0.3)
        stop = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((stop.limit, stop.partial.stopped), ("time", True))

    def test_ctrl_c_ends_a_call_while_other_threads_run(self):
        reported = threading.Event()

        def interrupt():
            reported.wait()
            time.sleep(0.01)  # To go on after this, it needs the interpreter again.
            signal.raise_signal(signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt) as caught:
            triad.solve(example("kolmogorov"), **ENDLESS, progress=lambda report: report.done > 100 and reported.set())
        self.assertEqual(len(caught.exception.partial.solutions), 3)

    def test_an_exception_of_the_callback_ends_the_call(self):
        def fail(report):
            raise ZeroDivisionError(report.stage, threading.current_thread())

        with self.assertRaises(ZeroDivisionError) as caught:
            triad.solve(example("kolmogorov"), **ENDLESS, progress=fail)
        self.assertIs(caught.exception.args[1], threading.main_thread())

    def test_progress_is_shown_unless_it_is_turned_off(self):
        script = f"""import triad._progress
triad._progress.QUIET_SECONDS = 0
triad.simulate(triad.read_problem({str(ROOT / 'examples' / 'lorenz.toml')!r}), [1, 1, 1], time=100, progress=%s)"""
        self.assertIn("stepping in time", self.python("-c", script % True).stderr)
        self.assertEqual(self.python("-c", script % False).stderr, "")

    def test_threads_solve_at_once(self):
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(4) as pool:
            roots = pool.map(lambda n: triad.solve(system("x y", f"x^2 - {n * n}", "y - x")).solutions[0].values[0].exact, range(1, 9))
        self.assertEqual([abs(root) for root in roots], list(range(1, 9)))

    def test_a_pool_of_processes_takes_functions_and_returns_results(self):
        import multiprocessing
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            self.assertEqual(pool.map(triad.solve, [example("kolmogorov")]), [triad.solve(example("kolmogorov"))])

    def test_python_exits_cleanly_while_a_daemon_thread_is_in_a_call(self):
        script = f"""import threading, triad
begun = threading.Event()
problem = triad.read_problem({str(ROOT / 'examples' / 'kolmogorov.toml')!r})
threading.Thread(target=lambda: triad.solve(problem, **{ENDLESS}, progress=lambda report: begun.set()), daemon=True).start()
begun.wait()"""
        self.assertEqual(self.python("-c", script).stderr, "")

    def test_numpy_keeps_its_blas_and_its_threads(self):
        script = """import ctypes, %s
threads = ctypes.CDLL("libopenblas.so.0").openblas_get_num_threads
before = threads()
problem = triad.read_problem(%r).replace(truncation={"max": [10, 10]})
state, model = triad.linear_stability(problem).solution, triad.Model(problem)
assert abs(numpy.linalg.eigvals(model.jacobian(state.state)).real.max() - state.stability.eigenvalues[0].real) < 1e-10
assert threads() == before"""
        for order in ["numpy, triad", "triad, numpy"]:
            self.python("-c", script % (order, str(ROOT / "examples" / "kolmogorov.toml")))
