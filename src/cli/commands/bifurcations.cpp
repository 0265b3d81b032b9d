

#include "commands.hpp"

namespace triad::cli {

void add_bifurcations(CLI::App& program, Session& session) {
  auto& until = session.argument<std::optional<double>>();
  auto& extent = session.argument<DiagramOptions>();
  auto& second = session.argument<std::string>();
  auto& second_range = session.argument<std::string>();
  auto& csv = session.argument<bool>();
  const auto run = [&] {
    session.refuse({"--all"}, "on a diagram of real states");
    if (session.wants_json()) session.refuse({"--csv"}, "where the output is JSON");
    const bool is_saved = session.is_given("--from");
    if (is_saved) session.refuse_solver_options("with --from, which only follows branches");
    if (!is_saved && !extent.switches) session.refuse({"--until"}, "without --from or --switch");
    if (session.is_given("--second")) extent.second = parse_range(second, second_range, "--second-range");
    const Problem problem = session.problem(Session::Avoided::all_but_hopf);
    const auto options = [&] {
      SolveOptions own = session.solve_options();
      own.continuation.until = until;
      return own;
    };
    const auto compute = [&] {
      const std::optional<Orbits> known = session.saved_orbits();
      if (!extent.orbits && !known) session.refuse({"--doublings"}, "without --orbits");
      if (!is_saved) return bifurcations(problem, session.range(), options(), extent);
      if (known)
        return follow_orbits(problem, session.range(), *known, session.chosen_positions(known->starts, false),
                             options(), extent);
      const Result saved = session.saved_states(problem);
      return follow_branches(problem, session.range(), saved, session.chosen_positions(saved, false),
                             options(), extent);
    };
    const auto write_csv = [](const Bifurcations& found) { return to_csv(found); };
    if (csv || session.output_ends_with(".csv"))
      return session.answer<Bifurcations>(problem, compute, write_csv);
    session.answer<Bifurcations>(problem, compute);
  };
  CLI::App& command =
      session.add_command(program, "bifurcations", "Find where real states appear, merge or change stability",
                          "examples/five-mode.toml --parameter R --range 1:100", run);
  session.add_options(command, {Shared::range});
  command.add_flag("--switch", extent.switches,
                   "Follow every branch that is born, from the states at the problem's own value");
  command.add_flag("--orbits", extent.orbits, "Also follow the orbits that are born at Hopf points");
  add_whole(command, "--doublings", "N", extent.doublings,
            "Follow the orbits of so many period doublings in a row (default: 3)");
  CLI::Option* name =
      command
          .add_option("--second", second, "Follow folds, pitchforks and Hopf points in this parameter too")
          ->type_name("NAME");
  name->needs(command.add_option("--second-range", second_range, "Its range, with both ends")
                  ->type_name("LO:HI")
                  ->needs(name));
  CLI::Option* from = session.add_from_option(
      command, "Follow just the branches of states or orbits in this file, at any size");
  session.add_solution_option(command, true)->needs(from);
  add_real(command, "--until", until, "Grow the truncation until the residual is at most this all along");
  session.add_options(command, {Shared::json});
  command.add_flag("--csv", csv, "Write the points of all curves as CSV")->excludes("--json");
  session.add_options(command, {Shared::report, Shared::solver, Shared::newton});
}

}  // namespace triad::cli
