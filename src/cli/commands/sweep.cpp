#include "commands.hpp"

namespace triad::cli {
namespace {

struct SweepArguments {
  std::size_t steps = 21;
  bool csv = false;
};

void run_sweep(Session& session, const SweepArguments& arguments) {
  if (session.wants_json()) session.refuse({"--csv"}, "where the output is JSON");
  const Problem problem = session.problem();
  session.answer<Sweep>(
      problem, [&] { return sweep(problem, session.range(), arguments.steps, session.solve_options()); },
      [&](const Sweep& found) {
        session.warn(found.diagram.warnings);
        if (arguments.csv || session.output_ends_with(".csv")) return session.emit(to_csv(found));
        session.emit_either(found);
      });
}

}  // namespace

void add_sweep(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "sweep", "Find all real solutions along a parameter, joined into branches",
      "examples/five-mode.toml --parameter R --range 10:80 --steps 15 --report sweep.html", run_sweep);
  session.add_range_options(command);
  command.add_option("--steps", arguments.steps, "The number of values, both ends included (default: 21)")
      ->transform(decimal())
      ->type_name("N");
  session.add_json_flag(command);
  command.add_flag("--csv", arguments.csv, "Write CSV, one row per state and branch")->excludes("--json");
  session.add_report_option(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
