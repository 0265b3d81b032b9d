import re
import unittest
from collections import defaultdict
from graphlib import TopologicalSorter

from support import ROOT

SOURCE = ROOT / "src"


def folders_used():
    """For each folder of src/, the others whose headers its own files include."""
    used = defaultdict(set)
    for file in SOURCE.rglob("*.[ch]pp"):
        own = file.parent.relative_to(SOURCE).as_posix()
        included = re.findall(r'#include "(.*)/[^/]*"', file.read_text())
        used[own] |= {folder for folder in included if folder not in (own, "triad")}
    return used


class Layout(unittest.TestCase):
    def test_a_layer_uses_only_those_before_it(self):
        layers = re.search(r"set\(layers ([^)]*)\)", (SOURCE / "CMakeLists.txt").read_text())[1].split() + ["worker", "cli", "python"]
        for own, others in folders_used().items():
            for other in others:
                self.assertLessEqual(layers.index(other.split("/")[0]), layers.index(own.split("/")[0]), f"{own} uses {other}")

    def test_no_folders_at_any_depth_form_a_cycle(self):
        used = folders_used()
        self.assertEqual(set(TopologicalSorter(used).static_order()), set(used))

    def test_the_checkers_of_proofs_use_no_solver(self):
        used = folders_used()
        self.assertLessEqual(used["proof/squares"], {"support", "algebra"})
        self.assertLessEqual(used["proof"], {"support", "linear", "algebra", "flows", "symmetry", "proof/squares", "proof/existence"})
        self.assertLessEqual(used["proof/existence"], {"support", "linear", "algebra", "expression", "spectral", "flows"})
