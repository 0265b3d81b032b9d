import os
import re
import shutil

from support import BUILD, EXAMPLES, ROOT, ProgramTest

LIBRARY = BUILD / "src" / "libtriad.so"


class Host(ProgramTest):
    def host(self, setting, **options):
        return self.call(BUILD / "tests" / "host" / "triad_host", setting, EXAMPLES / "kolmogorov.toml", **options).stdout

    def test_only_the_public_interface_is_exported(self):
        public = set(re.findall(r"\w+", "".join(header.read_text() for header in (ROOT / "include" / "triad").iterdir())))
        symbols = [line.split(" ", 2)[2] for line in self.call("nm", "-DC", "--defined-only", LIBRARY).stdout.splitlines()]
        self.assertGreater(len(symbols), 100)
        for symbol in symbols:
            self.assertNotRegex(symbol, "Eigen|nlohmann|fmt::|toml::")
            self.assertRegex(symbol, r"triad::")
            self.assertLessEqual(set(re.findall(r"triad::(\w+)", symbol)), public, symbol)

    def test_the_answer_is_the_same_in_every_setting(self):
        expected = self.host("plain")
        self.assertIn('"proved"', expected)
        for setting in ["allocator", "busy", "daemon"]:
            with self.subTest(setting=setting):
                self.assertEqual(self.host(setting), expected)

    def test_a_french_locale_changes_neither_answers_nor_limits(self):
        self.call("localedef", "-i", "fr_FR", "-f", "UTF-8", self.folder / "fr_FR.UTF-8")
        french = {**os.environ, "LOCPATH": str(self.folder)}
        self.assertEqual(self.host("french", env=french), self.host("plain"))
        self.assertEqual(self.host("french-limit", env=french), "the memory limit was reached")

    def test_a_thread_leaves_no_memory_behind(self):
        self.assertLess(int(self.host("threads")), 2000)

    def test_the_worker_is_found_beside_a_library_that_has_moved_or_its_absence_is_explained(self):
        (self.folder / "lib").mkdir()
        shutil.copy(LIBRARY, self.folder / "lib" / "libtriad.so.0.1")
        moved = {**os.environ, "LD_LIBRARY_PATH": "lib"}
        self.assertIn("cannot start " + str(self.folder.resolve() / "lib"), self.triad("groebner", EXAMPLES / "model.toml", env=moved, status=1).stderr)
        shutil.copytree(LIBRARY.parent / "triad-0.1", self.folder / "lib" / "triad-0.1")
        self.assertEqual(self.host("daemon", env=moved), self.host("plain"))
