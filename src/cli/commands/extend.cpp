#include "commands.hpp"

namespace triad::cli {

void add_extend(CLI::App& program, Session& session) {
  int& last = session.argument(10);
  const auto run = [&] {
    const Problem problem = session.problem();
    if (problem.flow != Flow::model)
      static_cast<void>(extend(problem, {}, last));  // Says why not, before a long solve.
    const Result result = session.solved(problem);
    session.emit_either(extend(problem, session.chosen(result, true), last, session.limits()));
  };
  CLI::App& command =
      session.add_command(program, "extend", "Continue a solution of the model problem to higher modes",
                          "examples/model.toml --to 6", run);
  add_whole(command, "--to", "K", last, "The last |k| (default: 10)");
  session.add_solution_option(command);
  session.add_options(command, {Shared::json, Shared::solver});
}

}  // namespace triad::cli
