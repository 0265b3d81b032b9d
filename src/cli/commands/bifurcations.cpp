#include "commands.hpp"

namespace triad::cli {

void add_bifurcations(CLI::App& program, Session& session) {
  auto& until = session.argument<std::optional<double>>();
  const auto run = [&] {
    session.refuse({"--all"}, "on a diagram of real states");
    if (session.is_given("--from")) session.refuse_solver_options("with --from, which only follows branches");
    const Problem problem = session.problem();
    const auto compute = [&] {
      if (session.second_file().empty())
        return bifurcations(problem, session.range(), session.solve_options());
      const Result saved = session.saved_states(problem);
      SolveOptions options = session.solve_options();
      options.continuation.until = until;
      return follow_branches(problem, session.range(), saved, session.chosen_positions(saved, false),
                             options);
    };
    session.answer<Bifurcations>(problem, compute);
  };
  CLI::App& command =
      session.add_command(program, "bifurcations", "Find where real states appear, merge or change stability",
                          "examples/five-mode.toml --parameter R --range 1:100", run);
  session.add_options(command, {Shared::range});
  CLI::Option* from = session.add_from_option(
      command, "Follow just the branches of states in this result or field, at any size");
  session.add_solution_option(command, true)->needs(from);
  add_real(command, "--until", until, "Grow the truncation until the residual is at most this all along")
      ->needs(from);
  session.add_options(command, {Shared::json, Shared::report, Shared::solver, Shared::newton});
}

}  // namespace triad::cli
