import json
import os
import signal
import subprocess

from support import BUILD, EXAMPLES, ProgramTest, children, wait_until

# Shared memory between the ranks, and the loopback interface alone for the launcher, which Open MPI 5 refuses.
LOOPBACK = ["--mca", "oob_tcp_if_include", "lo"] if ") 4." in subprocess.check_output(["mpirun", "--version"], text=True) else []
MPIRUN = ["mpirun", "-n", "2", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", *LOOPBACK,
          *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]


class Ranks(ProgramTest):
    def test_two_ranks_give_the_answer_of_one_process(self):
        problem = EXAMPLES / "large" / "plane-10.toml"
        for command in [["solve"], ["sweep", "--parameter", "nu", "--range", "0.08:0.1", "--steps", "3"]]:
            arguments = [*command, problem, "--method", "counted", "--json", "--jobs", "1"]
            self.assertEqual(self.call(*MPIRUN, BUILD / "triad-mpi", *arguments).stdout, self.triad(*arguments).stdout)

    def test_two_ranks_make_the_search_of_one_process(self):
        arguments = ["solve", EXAMPLES / "large" / "couette-27.toml", "--method", "search", "--starts", "200", "--json", "--jobs", "1"]
        self.assertEqual(self.call(*MPIRUN, BUILD / "triad-mpi", *arguments).stdout, self.triad(*arguments).stdout)

    def test_two_ranks_prove_the_real_list_of_one_process(self):
        arguments = ["solve", EXAMPLES / "large" / "couette-17.toml", "--method", "real", "--json", "--jobs", "1"]
        shared = self.call(*MPIRUN, BUILD / "triad-mpi", *arguments, "--certificate", "proof.json").stdout
        self.assertEqual(shared, self.triad(*arguments).stdout)
        self.assertIn("exactly 9", self.triad("verify", arguments[1], "proof.json").stdout)

    def test_a_stop_reaches_the_ranks_in_the_middle_of_a_batch(self):
        arguments = ["solve", EXAMPLES / "large" / "couette-44.toml", "--method", "real", "--jobs", "1", "--checkpoint", "run.json", "--output", "out.json"]
        launcher = subprocess.Popen([*MPIRUN, BUILD / "triad-mpi", *arguments], cwd=self.folder, stdin=subprocess.DEVNULL,
                                    stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(launcher.wait)
        self.addCleanup(launcher.terminate)
        wait_until(lambda: (self.folder / "run.json").exists())
        for rank in children(launcher.pid):
            os.kill(int(rank), signal.SIGTERM)
        self.assertEqual(launcher.wait(), 3)
        self.assertEqual(json.loads((self.folder / "out.json").read_text())["real_completeness"], "unproved")

    def test_a_library_without_threads_is_refused(self):
        source = self.write("single.c", "#include <mpi.h>\nint MPI_Init_thread(int* c, char*** v, int asked, int* granted) {\n"
                                        "  return PMPI_Init_thread(c, v, MPI_THREAD_SINGLE, granted);\n}\n")
        self.call("mpicc", "-shared", "-fPIC", source, "-o", "single.so")
        preloaded = ["env", f"LD_PRELOAD={self.folder / 'single.so'}", BUILD / "triad-mpi"]
        self.assertIn("MPI_THREAD_FUNNELED", self.call(*MPIRUN, *preloaded, "solve", EXAMPLES / "kolmogorov.toml", status=2).stderr)
