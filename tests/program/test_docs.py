import os
import re
import shlex

from support import BUILD, EXAMPLES, ROOT, ProgramTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def anchors(page):
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


class Docs(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "examples").symlink_to(EXAMPLES)

    def test_console_blocks_print_what_they_show(self):
        """Each line under a command must appear in its output; "..." stands for lines left out."""
        ran = 0
        for page in PAGES:
            for session in "".join(blocks(page, "console")).split("$ ")[1:]:
                command, *shown = session.splitlines()
                program, *arguments = shlex.split(command)
                with self.subTest(page=page.name, command=command):
                    output = self.triad(*arguments) if program in ("triad", "scripts/run") else self.call(program, *arguments)
                    for line in shown:
                        self.assertIn(" ".join(line.replace("...", "").split()), " ".join(output.stdout.split()))
                ran += 1
        self.assertGreater(ran, 10)

    def test_problem_files_are_valid(self):
        for page in PAGES:
            for text in blocks(page, "toml"):
                self.assertIn("= 0", self.triad("equations", self.write("shown.toml", text)).stdout)

    def test_the_readme_shows_the_program_that_is_built(self):
        self.assertEqual(blocks(PAGES[0], "cpp"), [(ROOT / "tests" / "consumer" / "main.cpp").read_text()])

    def test_the_code_of_the_manual_runs(self):
        body = "".join(block for page in PAGES[1:] for block in blocks(page, "cpp"))
        source = self.write("shown.cpp", f"#include <cassert>\n#include <iostream>\n#include <triad/triad.hpp>\nint main() {{\n{body}}}\n")
        library = BUILD / "src"
        self.call(os.environ.get("CXX", "c++"), "-std=c++20", source, f"-I{ROOT / 'include'}", f"-L{library}", f"-Wl,-rpath,{library}",
                  "-ltriad", "-lgmpxx", "-lgmp", "-o", "shown")
        self.call(self.folder / "shown")

    def test_every_command_has_help_whose_example_runs_and_whose_options_are_in_the_manual(self):
        commands = re.findall(r"^  (\w+)  ", re.split("(?i)subcommands:", self.triad("--help").stdout)[1], re.M)
        self.assertIn("bifurcations", commands)
        manual = (ROOT / "docs" / "commands.md").read_text()
        self.triad("solve", "examples/kolmogorov.toml", "--certificate", "proof.json")
        for command in commands:
            with self.subTest(command=command):
                text = self.triad(command, "--help").stdout
                self.triad(*shlex.split(text.split("Example:")[1])[1:])
                for option in set(re.findall(r"--[a-z-]+", text)):
                    self.assertIn(option, manual)

    def test_links_and_named_tests_exist(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
            for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                linked = page.parent / target if target else page
                self.assertTrue(linked.exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn(anchor, anchors(linked), f"{page.name}: {target}")
        for file, name in re.findall(r"`(\w+/\w+\.cpp)`: “([^”]+)”", (ROOT / "docs" / "paper.md").read_text()):
            self.assertIn(f"correction: {name}", (ROOT / "tests" / file).read_text())
