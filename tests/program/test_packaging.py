import shutil

from support import BUILD, EXAMPLES, ROOT, ProgramTest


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

    def test_through_fetch_content(self):
        origin = self.folder / "origin"
        for part in ["cmake", "include", "src"]:
            shutil.copytree(ROOT / part, origin / part)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        for command in [["init", "-b", "main"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "Snapshot"]]:
            self.call("git", *command, cwd=origin)
        self.check_consumer(f"-DTRIAD_GIT_URL={origin.as_uri()}")
