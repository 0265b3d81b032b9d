#include "commands.hpp"

namespace triad::cli {

void add_bifurcations(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const Problem problem = session.problem();
    session.answer<Bifurcations>(
        problem, [&] { return bifurcations(problem, session.range(), session.solve_options()); },
        [&](const Bifurcations& found) {
          session.warn(found.warnings);
          session.emit_either(found);
        });
  };
  CLI::App& command =
      session.add_command(program, "bifurcations", "Find where real states appear, merge or change stability",
                          "examples/five-mode.toml --parameter R --range 1:100", run);
  session.add_range_options(command);
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
