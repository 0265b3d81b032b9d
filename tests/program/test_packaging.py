import os
import shutil
import sys
import unittest

from support import BUILD, EXAMPLES, ROOT, ProgramTest


LAUNCHER = f"{sys.executable};-B;{ROOT / 'tests' / 'program' / 'reuse_objects.py'}"
# It needs the worker, and then both triad's and NumPy's linear algebra.
USE = """import triad, numpy
problem = triad.Problem(force=["sin(y)/5", 0], viscosity=0.2, wavenumbers=[0.5, 1], truncation={"max": [1, 1]}, symmetry={"flip": [-1, -1]})
result = triad.solve(problem, method="exact")
larger = problem.replace(truncation={"max": [10, 10]})
state = triad.linear_stability(larger).solution
growth = numpy.linalg.eigvals(triad.Model(larger).jacobian(state.state)).real.max()
print(result.completeness, result.solutions[2].energy.exact, abs(growth - state.stability.eigenvalues[0].real) < 1e-10)"""


class Packaging(ProgramTest):
    def check_consumer(self, *options):
        self.call("cmake", "-S", ROOT / "tests" / "consumer", "-B", "consumer", "-G", "Ninja", *options)
        self.call("cmake", "--build", "consumer", "-j", "2")
        self.assertEqual(self.call(self.folder / "consumer" / "flow").stdout.count("energy"), 3)

    def check_prefix(self, prefix):
        self.check_consumer(f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertIn("proved", self.call(prefix / "bin" / "triad", "solve", EXAMPLES / "kolmogorov.toml").stdout)

    def test_from_an_install_prefix(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.check_prefix(self.folder / "prefix")
        for header in (self.folder / "prefix" / "include" / "triad").iterdir():
            self.assertNotRegex(header.read_text(), r"#include <(Singular|flint|acb|Eigen|fmt|nlohmann)")

    def test_from_a_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("triad_*.deb"))
        self.assertIn("libsingular", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root" / "usr")

    def repository(self):
        origin = self.folder / "origin"
        for part in ["cmake", "include", "python", "src"]:
            shutil.copytree(ROOT / part, origin / part)
        for file in ["CMakeLists.txt", "README.md", "pyproject.toml"]:
            shutil.copy(ROOT / file, origin)
        for command in [["init", "-b", "main"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "Snapshot"]]:
            self.call("git", *command, cwd=origin)
        return origin.as_uri()

    def test_through_fetch_content(self):
        self.check_consumer(f"-DTRIAD_GIT_URL={self.repository()}", f"-DCMAKE_CXX_COMPILER_LAUNCHER={LAUNCHER}")

    @unittest.skipUnless(shutil.which("micromamba"), "Debian 12 has no scikit-build-core, so it comes from conda-forge")
    def test_a_wheel_from_a_git_url_works_by_itself(self):
        self.call("micromamba", "create", "-q", "-y", "-p", self.folder / "env", "-c", "conda-forge", "python=3.12", "pip", "numpy", "pybind11", "scikit-build-core")
        python = self.folder / "env" / "bin" / "python"
        self.call(python, "-m", "pip", "wheel", "--no-index", "--no-build-isolation", "--no-deps", f"git+{self.repository()}",
                  env={**os.environ, "CMAKE_CXX_COMPILER_LAUNCHER": LAUNCHER})
        shutil.rmtree(self.folder / "origin")
        self.call(python, "-m", "pip", "install", "--no-index", next(self.folder.glob("triad-*.whl")))
        self.assertEqual(self.call(python, "-I", "-c", USE).stdout.split(), ["proved", "1/4", "True"])
        self.assertEqual(len(list((self.folder / "env").glob("lib/python3.12/site-packages/triad/*.pyi"))), 1)
