#include "commands.hpp"

namespace triad::cli {

void add_prove(CLI::App& program, Session& session) {
  const auto run = [&] {
    if (session.is_given("--from"))
      session.refuse_solver_options("with --from, which solves nothing", {"--certificate"});
    const Problem problem = session.problem();
    const std::string& from = session.second_file();
    const Result saved = from.empty() ? Result() : session.saved_states(problem);
    const ProveOptions options{session.solve_options(), session.named_positions()};
    session.answer<Proofs>(problem, [&] {
      return from.empty() ? prove(problem, options) : prove_saved(problem, saved, options);
    });
  };
  CLI::App& command =
      session.add_command(program, "prove", "Prove that states exist for the untruncated equations",
                          "examples/kuramoto-sivashinsky.toml", run);
  session.add_from_option(
      command, "Prove the states of a JSON result, or a .ff or .csv field, instead of solving again");
  session.add_solution_option(command, true);
  session.add_options(command, {Shared::json, Shared::solver, Shared::newton, Shared::certificate});
}

}  // namespace triad::cli
