#include "commands.hpp"

namespace triad::cli {

void add_solve(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const Problem problem = session.problem();
    session.answer<Result>(
        problem, [&] { return solve(problem, session.solve_options()); },
        [&](const Result& result) {
          session.warn(result.warnings);
          session.emit_either(result);
        });
  };
  CLI::App& command = session.add_command(program, "solve", "Find all solutions",
                                          "examples/kolmogorov.toml --set nu=1/10 --report flow.html", run);
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
  session.add_certificate_option(command);
}

}  // namespace triad::cli
