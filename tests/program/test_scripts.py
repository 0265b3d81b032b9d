import re

from support import EXAMPLES, ROOT, ProgramTest

KEYWORDS = 'flow = "system"\nvariables = ["ring", "quit", "i", "std", "ν"]\nequations = ["ring^2 - 2", "quit - ring/2", "i - 3", "std + 1/3", "ν"]\n'


def number(text):
    """Singular writes complex numbers as (a+i*b)."""
    return complex(re.sub(r"[iI]\*?(.*)", lambda match: (match[1] or "1") + "j", text.strip("()")))


class Scripts(ProgramTest):
    def singular(self, text):
        output = self.call("Singular", "-q", "--no-rc", self.write("script.sing", text)).stdout
        self.assertNotIn("?", output)
        return output

    def assert_same_roots(self, script, problem):
        output = self.singular(script)
        result = self.answer("solve", problem, "--all")
        self.assertIn(f"{result['count']['with_multiplicity']} solutions, counted with multiplicity", output)
        roots = [dict(re.findall(r"(\S+) = (\S+)", part)) for part in re.split(r"solution \d+", output)[1:]]
        self.assertEqual(len(roots), len(result["solutions"]))
        for solution in result["solutions"]:
            values = solution.get("values") or solution["amplitudes"]
            values = {name: complex(v["re"], v["im"]) if isinstance(v, dict) else v for name, v in values.items()}
            distances = [max(abs(number(root[name]) - v) / max(1, abs(v)) for name, v in values.items()) for root in roots]
            self.assertLess(min(distances), 1e-9)

    def test_each_example_has_a_current_script_that_agrees_with_the_library(self):
        problems = sorted(EXAMPLES.glob("*.toml"))
        self.assertEqual(sorted(path.stem for path in (ROOT / "singular_scripts").glob("*.sing")), sorted(path.stem for path in problems))
        for problem in problems:
            with self.subTest(problem=problem.name):
                script = (ROOT / "singular_scripts" / f"{problem.stem}.sing").read_text()
                self.assertEqual(script, self.triad("script", problem).stdout, "out of date: run scripts/update-scripts")
                steady = self.write("steady.toml", problem.read_text().replace("travelling = true", ""))
                self.assert_same_roots(script, steady)

    def test_keywords_gaussian_forces_and_single_unknowns(self):
        for text in [KEYWORDS, 'flow = "model"\nforce = "(1 + i)*exp(i*x) + 1"\n[truncation]\nmax = 1\n',
                     'flow = "system"\nvariables = ["x"]\nequations = ["x^3 - 1e20*x"]\n']:
            problem = self.write("problem.toml", text)
            self.assert_same_roots(self.triad("script", problem).stdout, problem)

    def test_scripts_with_no_list_to_print(self):
        for equations, words in [("x,\nx-1", "no solution"), ("x*y", "dimension 1")]:
            self.assertIn(words, self.singular(self.triad("script", self.write("p.ms", f"x,y\n0\n{equations}\n")).stdout))
        self.assertIn("5 solutions", self.singular(self.triad("script", EXAMPLES / "kolmogorov.toml", "--symbolic", "nu").stdout))

    def test_singular_reads_the_equations(self):
        gaussian = self.write("g.toml", 'flow = "model"\nforce = "i*exp(i*x)"\n[truncation]\nmax = 2\n')
        for problem, count in [(EXAMPLES / "five-mode.toml", "9"), (gaussian, "2"), (self.write("k.toml", KEYWORDS), "2")]:
            text = self.triad("equations", problem, "--format", "singular").stdout
            self.assertEqual(self.singular(text + "vdim(std(triad_equations)); quit;").strip(), count)
