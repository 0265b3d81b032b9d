#include "commands.hpp"

namespace triad::cli {

void add_extend(CLI::App& program, Session& session) {
  const auto last = std::make_shared<int>(10);
  const auto run = [&session, last] {
    const Problem problem = session.problem();
    if (problem.flow != Flow::model)
      static_cast<void>(extend(problem, {}, *last));  // Says why not, before a long solve.
    const Result result = solve(problem, session.solve_options());
    session.emit_either(extend(problem, session.chosen(result, true), *last, session.limits()));
  };
  CLI::App& command =
      session.add_command(program, "extend", "Continue a solution of the model problem to higher modes",
                          "examples/model.toml --to 6", run);
  command.add_option("--to", *last, "The last |k| (default: 10)")->type_name("K");
  session.add_solution_option(command);
  session.add_json_flag(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
