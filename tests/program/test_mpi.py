import os

from support import BUILD, EXAMPLES, ProgramTest

# Shared memory between the ranks, and the loopback interface alone for the launcher.
MPIRUN = ["mpirun", "-n", "2", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo",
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
