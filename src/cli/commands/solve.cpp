#include "commands.hpp"

namespace triad::cli {

void add_solve(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const Problem problem = session.problem();
    session.answer<Result>(problem, [&] { return solve(problem, session.solve_options()); });
  };
  CLI::App& command = session.add_command(program, "solve", "Find all solutions",
                                          "examples/kolmogorov.toml --set nu=1/10 --report flow.html", run);
  session.add_options(command,
                      {Shared::json, Shared::report, Shared::solver, Shared::newton, Shared::certificate});
}

}  // namespace triad::cli
