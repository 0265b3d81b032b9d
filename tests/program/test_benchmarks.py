import sys

from support import ROOT, TRIAD, ProgramTest


class Benchmarks(ProgramTest):
    def test_a_quick_run_writes_its_table_and_plot(self):
        self.call(sys.executable, "-B", ROOT / "benchmarks" / "main.py", "--quick", "--triad", TRIAD, "--output", self.folder)
        table = (self.folder / "results.md").read_text()
        self.assertIn("| yes |", table)
        self.assertNotRegex(table, "NO|failed")
        self.assertIn("<svg", (self.folder / "results.svg").read_text())
