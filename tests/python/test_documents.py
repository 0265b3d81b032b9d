import re

import triad
from support import ROOT, PackageTest

PAGE = (ROOT / "docs" / "python.md").read_text()
CODE = "".join(re.findall(r"^```python\n(.*?)^```", PAGE, re.S | re.M))


class Documents(PackageTest):
    def test_the_manual_runs_and_prints_what_it_says(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        printed = self.python("-c", f"import matplotlib; matplotlib.use('agg')\n{CODE}").stdout
        shown = re.findall(r"^ *print\(.*  # (.*)", CODE, re.M)
        self.assertGreater(len(shown), 5)
        for text in shown:
            self.assertRegex(printed, r"\S*".join(map(re.escape, text.split("..."))))

    def test_the_stubs_are_those_of_the_bindings(self):
        written = self.python(ROOT / "src" / "python" / "write_stubs.py").stdout
        self.assertTrue(written == (ROOT / "python" / "triad" / "_core.pyi").read_text(), "run scripts/update-stubs")

    def test_every_name_has_a_docstring_and_every_function_is_in_the_manual(self):
        for name, member in vars(triad).items():
            if not name.startswith("_"):
                self.assertTrue(member.__doc__.split("\n\n")[-1].strip(), name)
                self.assertTrue(isinstance(member, type) or f"`{name}`" in PAGE, name)

    def test_the_wheel_has_the_librarys_version(self):
        self.assertIn(f'version = "{triad.__version__}"', (ROOT / "pyproject.toml").read_text())
