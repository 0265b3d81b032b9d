import sys

from support import ROOT, TRIAD, ProgramTest


class Benchmarks(ProgramTest):
    def test_a_quick_run_writes_its_table_and_plot(self):
        self.call(sys.executable, "-B", ROOT / "benchmarks" / "main.py", "--quick", "--triad", TRIAD, "--output", self.folder)
        table = (self.folder / "results.md").read_text()
        self.assertIn("| yes |", table)
        self.assertNotRegex(table, "NO|failed")
        self.assertIn("<svg", (self.folder / "plots" / "real-lists.svg").read_text())
        self.call(sys.executable, "-B", ROOT / "benchmarks" / "main.py", "--quick", "--triad", TRIAD, "--output", self.folder, "--only", "generation")
        self.assertEqual((self.folder / "results.md").read_text().split("## Generation")[0], table.split("## Generation")[0])
