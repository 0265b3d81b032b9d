import os
import resource
import socket
import subprocess
import unittest

from support import EXAMPLES, TRIAD, ProgramTest

MODEL = EXAMPLES / "model.toml"
WRITERS = [
    (["solve", MODEL, "--output"], "1/18"),
    (["solve", MODEL, "--report"], "</html>"),
    (["conics", MODEL, "--plane", "u_2,u_3", "--svg"], "</svg>"),
]
# Without its capabilities, root is bound by modes and owners like anyone else.
UNPRIVILEGED = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []


class Files(ProgramTest):
    def test_streams_keep_what_comes_before_and_after(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name, mode in [("/dev/stdout", "ab"), ("/dev/fd/1", "wb"), ("link", "wb")]:
            with open(self.folder / "log", mode, buffering=0) as log:
                log.write(b"before\n")
                self.triad("equations", MODEL, "--output", name, stdout=log)
                log.write(b"after\n")
            self.assertEqual((self.folder / "log").read_text(), f"before\n{self.triad('equations', MODEL).stdout}after\n")

    def test_a_named_pipe_gets_the_whole_result(self):
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen(["cat", self.folder / "pipe"], stdout=subprocess.PIPE, text=True) as reader:
            self.addCleanup(reader.kill)
            self.triad("solve", MODEL, "--output", "pipe")
            self.assertIn("1/18", reader.communicate()[0])

    def test_links_are_followed_and_kept(self):
        for number, (command, words) in enumerate([*WRITERS, (["solve", MODEL, "--checkpoint"], "triad checkpoint")]):
            target, soft, hard = (self.folder / f"{name}{number}" for name in ["target", "soft", "hard"])
            soft.symlink_to(target.name)
            self.triad(*command, soft)
            self.assertTrue(soft.is_symlink())
            self.assertIn(words, target.read_text())
            os.link(target, hard)
            target.write_text(target.read_text() + " " * 100_000)
            self.triad(*command, hard)
            self.assertTrue(hard.samefile(target))
            self.assertIn(words, target.read_text())
            if "--checkpoint" not in command:
                self.assertFalse(target.read_text().endswith(" "))

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_owner_and_mode_are_kept(self):
        for prefix in [[], UNPRIVILEGED]:
            file = self.write("theirs", "old")
            os.chown(file, 1234, 5678)
            file.chmod(0o646)
            self.call(*prefix, TRIAD, "solve", MODEL, "--output", file)
            self.assertEqual((file.stat().st_uid, file.stat().st_gid, file.stat().st_mode & 0o7777), (1234, 5678, 0o646))
            self.assertIn("1/18", file.read_text())
            self.assertEqual(os.listdir(self.folder), ["theirs"])

    def test_a_writable_file_in_a_read_only_folder_is_written(self):
        file = self.write("out", "old")
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        for command, words in WRITERS:
            self.call(*UNPRIVILEGED, TRIAD, *command, file)
            self.assertIn(words, file.read_text())
            self.assertEqual(self.call(*UNPRIVILEGED, TRIAD, *command, "new", status=2).stdout, "")
        self.assertIn("1/18", self.call(*UNPRIVILEGED, TRIAD, "solve", MODEL, "--output", "-").stdout)

    def test_what_cannot_be_written_is_refused_before_the_work(self):
        self.write("locked", "old").chmod(0o444)
        (self.folder / "astray").symlink_to("missing/file")
        (self.folder / "loop").symlink_to("loop")
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(self.folder / "socket"))
        with open(self.write("input", "")) as readable:
            for option in ["--output", "--report", "--checkpoint"]:
                for name in ["locked", "astray", "loop", "socket", "locked/below", "new/", ".", "n" * 300, "/dev/stdin", "/dev/fd/99"]:
                    with self.subTest(option=option, name=name):
                        done = self.call(*UNPRIVILEGED, TRIAD, "solve", MODEL, option, name, stdin=readable, status=2)
                        self.assertIn("cannot write", done.stderr)
                        self.assertEqual(done.stdout, "")
        self.assertIn("must be a file", self.triad("solve", MODEL, "--checkpoint", "/dev/stdout", status=2).stderr)

    def test_one_file_under_two_names_is_refused(self):
        problem = self.write("problem.toml", MODEL.read_text())
        os.link(problem, self.folder / "hard")
        (self.folder / "soft").symlink_to("new")
        for options in [["--output", "hard"], ["--output", "soft", "--report", "new"]]:
            self.assertIn("named twice", self.triad("solve", problem, *options, status=2).stderr)
        with open(self.folder / "page", "w") as page:
            self.assertIn("named twice", self.triad("solve", problem, "--report", "page", stdout=page, status=2).stderr)

    def test_a_file_written_in_place_survives_a_lack_of_room(self):
        file = self.write("out", "old" * 1000)
        os.link(file, self.folder / "hard")
        self.triad("solve", MODEL, "--output", file, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
        self.assertEqual(file.read_text(), "old" * 1000)

    def test_an_output_that_fails_costs_no_other(self):
        def quota():
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        flow = EXAMPLES / "kolmogorov.toml"
        for command in [["solve", flow], ["refine", flow, "--unknowns", "9"]]:
            for option in ["--certificate", "--checkpoint", "--report"]:
                with self.subTest(command=command[0], option=option):
                    done = self.triad(*command, "--method", "real", option, "large", "--output", "small", status=2, preexec_fn=quota)
                    self.assertIn("cannot write large", done.stderr)
                    self.assertIn("3 real solutions", (self.folder / "small").read_text())
                    (self.folder / "large").unlink(missing_ok=True)
        done = self.triad("sweep", flow, "--parameter", "nu", "--range", "1:2", "--steps", "2", "--checkpoint", "large", status=2, preexec_fn=quota)
        self.assertIn("2 values", done.stdout)
        self.triad("solve", flow, "--output", "/dev/full", "--report", "page.html", status=2)
        self.assertIn("</html>", (self.folder / "page.html").read_text())

    def test_drafts_that_a_killed_run_left_are_passed_over(self):
        self.call("sh", "-c", 'for n in 0 1 2 3; do echo old > .triad-$$-$n.tmp; done; exec "$@"', "sh", TRIAD, "solve", MODEL, "--output", "out")
        self.assertIn("1/18", (self.folder / "out").read_text())
        self.assertEqual([draft.read_text() for draft in self.folder.glob(".triad-*")], ["old\n"] * 4)
