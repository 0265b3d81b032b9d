import json
import resource
import signal
import subprocess
from pathlib import Path

from support import EXAMPLES, TRIAD, ProgramTest, children, wait_until

HARD = EXAMPLES / "large" / "couette-17.toml"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


class Limits(ProgramTest):
    def start(self, *arguments):
        process = subprocess.Popen([TRIAD, *arguments], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.addCleanup(process.stdout.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_the_time_limit_holds_for_every_command(self):
        large = self.write("large.toml", 'flow = "periodic"\nviscosity = 1\n[truncation]\nmax = [4, 4, 4]\n')
        along = ["--parameter", "Re", "--range", "100:200"]
        for command in [["groebner", HARD], ["eliminate", HARD, "--keep", "u3_0_0"], ["solvable", HARD], ["refine", HARD],
                        ["sweep", HARD, *along], ["bifurcations", HARD, *along], ["export", HARD],
                        *([name, large] for name in ["equations", "script", "conics", "resultant", "operators"]),
                        ["stability", self.write("larger.toml", 'flow = "periodic"\nviscosity = 1\n[truncation]\nmax = [20, 20, 20]\n')]]:
            with self.subTest(command=command[0]):
                self.assertIn("time limit", self.triad(*command, "--time-limit", "0.05", status=3).stderr)

    def test_a_stopped_solve_gives_what_is_known(self):
        result = self.answer("solve", HARD, "--time-limit", "0.5", status=3)
        self.assertEqual((result["status"], result["completeness"]), ("unknown", "unproved"))

    def test_a_proof_keeps_to_the_limits(self):
        large = EXAMPLES / "large" / "couette-44.toml"
        result = self.answer("solve", large, "--method", "real", "--time-limit", "2", status=3)
        self.assertEqual((result["status"], result["real_completeness"]), ("unknown", "unproved"))
        self.assertGreater(result["count"]["real"], 0)
        self.assertIn("GB", self.triad("solve", large, "--method", "real", "--memory-limit", "100M", status=3).stderr)

    def test_the_memory_limit_holds(self):
        self.assertIn("memory", self.triad("groebner", HARD, "--algorithm", "slimgb", "--characteristic", "32003", "--memory-limit", "60M", status=3).stderr)
        self.assertIn("memory", self.triad("groebner", HARD, "--algorithm", "f4", "--characteristic", "32003", "--memory-limit", "60M", status=3).stderr)
        large = self.write("large.toml", 'flow = "periodic"\nviscosity = 1\n[truncation]\nmax = [4, 4, 4]\n')
        self.assertIn("memory", self.triad("equations", large, "--memory-limit", "60M", status=3).stderr)

    def test_input_past_a_limit_is_refused_in_little_memory(self):
        def small():
            resource.setrlimit(resource.RLIMIT_DATA, (150 << 20, 150 << 20))

        for text in ['flow = "periodic"\nviscosity = 1\n[truncation]\nmax = [1000, 1000, 1000]',
                     'flow = "system"\nvariables = ["x", "y"]\nequations = ["(x + y)^100000"]']:
            self.assertIn("limit", self.triad("solve", self.write("huge.toml", text), status=2, preexec_fn=small).stderr)
        self.assertIn("limit", self.triad("solve", "/dev/zero", status=2, preexec_fn=small).stderr)

    def test_no_child_outlives_a_killed_host(self):
        process = self.start("groebner", HARD)
        child = wait_until(lambda: children(process.pid))[0]
        process.kill()
        self.assertTrue(wait_until(lambda: not is_running(child)))

    def test_an_interrupt_keeps_what_was_certified(self):
        checkpoint = self.folder / "run.json"
        process = self.start("solve", HARD, "--method", "numerical", "--jobs", "1", "--json", "--checkpoint", checkpoint)
        wait_until(lambda: checkpoint.exists() and json.loads(checkpoint.read_text())["searches"])
        process.send_signal(signal.SIGINT)
        found = json.load(process.stdout)["count"]["distinct"]
        self.assertEqual(process.wait(), 3)
        self.assertGreater(found, 0)
        resumed = self.answer("solve", HARD, "--method", "numerical", "--checkpoint", checkpoint, "--time-limit", "0.3", status=3)
        self.assertGreaterEqual(resumed["count"]["distinct"], found)

    def test_a_file_that_cannot_be_finished_keeps_its_old_contents(self):
        def quota():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        old = self.write("out.txt", "old")
        self.triad("solve", EXAMPLES / "model.toml", "--output", old, status=2, preexec_fn=quota)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])

    def test_a_stop_lists_the_real_states_and_says_that_digits_are_missing(self):
        checkpoint = self.folder / "run.json"
        process = self.start("solve", EXAMPLES / "large" / "couette-169.toml", "--digits", "30", "--json", "--checkpoint", checkpoint)
        wait_until(lambda: checkpoint.exists() and json.loads(checkpoint.read_text())["finished"])
        process.send_signal(signal.SIGHUP)
        result = json.load(process.stdout)
        self.assertEqual(process.wait(), 3)
        self.assertGreater(len({solution["group"] for solution in result["solutions"]}), 0)
        self.assertIn("15 digits and not 30", " ".join(result["warnings"]))
