#include "commands.hpp"

namespace triad::cli {

void add_sweep(CLI::App& program, Session& session) {
  auto& steps = session.argument<std::size_t>(21);
  auto& csv = session.argument<bool>();
  const auto run = [&] {
    if (session.wants_json()) session.refuse({"--csv"}, "where the output is JSON");
    const Problem problem = session.problem();
    const auto write_csv = [](const Sweep& found) { return to_csv(found); };
    const auto compute = [&] { return sweep(problem, session.range(), steps, session.solve_options()); };
    if (csv || session.output_ends_with(".csv")) return session.answer<Sweep>(problem, compute, write_csv);
    session.answer<Sweep>(problem, compute);
  };
  CLI::App& command = session.add_command(
      program, "sweep", "Find all real solutions along a parameter, joined into branches",
      "examples/five-mode.toml --parameter R --range 10:80 --steps 15 --report sweep.html", run);
  session.add_options(command, {Shared::range});
  add_whole(command, "--steps", "N", steps, "The number of values, both ends included (default: 21)");
  session.add_options(command, {Shared::json});
  command.add_flag("--csv", csv, "Write CSV, one row per state and branch")->excludes("--json");
  session.add_options(command, {Shared::report, Shared::solver, Shared::newton});
}

}  // namespace triad::cli
