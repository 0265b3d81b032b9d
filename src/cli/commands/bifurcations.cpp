#include "commands.hpp"

namespace triad::cli {

void add_bifurcations(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const Problem problem = session.problem();
    const auto compute = [&] {
      if (session.second_file().empty())
        return bifurcations(problem, session.range(), session.solve_options());
      const Result saved = read_result(session.second_file());
      return follow_branch(problem, session.range(), saved, session.chosen_position(saved, false),
                           session.solve_options());
    };
    session.answer<Bifurcations>(problem, compute, [&](const Bifurcations& found) {
      session.warn(found.warnings);
      session.emit_either(found);
    });
  };
  CLI::App& command =
      session.add_command(program, "bifurcations", "Find where real states appear, merge or change stability",
                          "examples/five-mode.toml --parameter R --range 1:100", run);
  session.add_range_options(command);
  CLI::Option* from =
      session.add_from_option(command, "Follow just the branch of a state in this JSON result, at any size");
  session.add_solution_option(command);
  command.get_option("--solution")->needs(from);
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
