import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TRIAD_BUILD", ROOT / "build"))
TRIAD = BUILD / "triad"
EXAMPLES = ROOT / "examples"


def wait_until(condition):
    for _ in range(6000):
        if value := condition():
            return value
        time.sleep(0.01)
    raise AssertionError("it never happened")


def children(pid):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rsplit(")", 1)[1].split()[1]) == pid:
                found.append(stat.parent.name)
        except OSError:
            pass
    return found


class ProgramTest(unittest.TestCase):
    """Runs commands in a folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *command, status=0, **options):
        options = {"cwd": self.folder, "stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
        done = subprocess.run([str(part) for part in command], stderr=subprocess.PIPE, text=True, timeout=900, **options)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{(done.stdout or '')[-3000:]}\n{done.stderr[-3000:]}")
        return done

    def triad(self, *arguments, **options):
        return self.call(TRIAD, *arguments, **options)

    def answer(self, *arguments, **options):
        return json.loads(self.triad(*arguments, "--json", **options).stdout)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name
