import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import triad

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TRIAD_BUILD", ROOT / "build"))


def example(name):
    return triad.read_problem(ROOT / "examples" / f"{name}.toml")


def system(variables, *equations, **parameters):
    return triad.Problem(flow="system", variables=variables.split(), equations=equations, parameters=parameters)


class PackageTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        warnings.simplefilter("ignore", triad.Notice)

    def call(self, *command):
        done = subprocess.run([str(part) for part in command], capture_output=True, text=True, timeout=300, cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-3000:])
        return done

    def python(self, *arguments):
        return self.call(sys.executable, "-B", *arguments)
