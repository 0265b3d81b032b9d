#include "commands.hpp"

namespace triad::cli {

void add_simulate(CLI::App& program, Session& session) {
  auto& options = session.argument<SimulateOptions>();
  auto& guess = session.argument<std::vector<std::string>>();
  auto& snapshots = session.argument<std::string>();
  auto& as_csv = session.argument<bool>();
  const auto run = [&] {
    const Problem problem = session.problem();
    const bool is_saved = !session.second_file().empty();
    const Result saved = is_saved ? session.saved_instants(problem) : Result();
    const std::size_t position = is_saved ? session.chosen_positions(saved, false).front() : 0;
    const SolveOptions shared = session.solve_options();
    options.seed = shared.seed;
    options.checkpoint = shared.checkpoint;
    options.limits = shared.limits;
    options.lists_steady_states = session.is_given("--report");
    if (!snapshots.empty() && !options.snapshot_interval && options.checkpoint)
      throw InputError(
          "with --checkpoint, --snapshots needs --every, so that a longer run has them at the same times");
    constexpr double usual_snapshots = 10;
    if (!snapshots.empty() && !options.snapshot_interval)
      options.snapshot_interval = options.time / usual_snapshots;
    const auto write = [&](const Simulation& simulation) {
      session.write_beside(snapshots, [&] { return to_json(simulation.snapshots); });
      if (as_csv || session.output_ends_with(".csv")) return to_csv(simulation.series);
      return session.wants_json() ? to_json(simulation) : to_text(simulation);
    };
    session.answer<Simulation>(
        problem,
        [&] {
          return is_saved ? simulate_saved(problem, saved, position, options)
                          : simulate(problem, options, guess_of(problem, guess));
        },
        write);
  };
  CLI::App& command =
      session.add_command(program, "simulate", "Integrate in time, from rest, a guess or a saved state",
                          "examples/lorenz.toml --guess x=1 --time 20", run);
  add_real(command, "--time", options.time, "The time at which the run ends")->required()->type_name("T");
  CLI::Option* from = session.add_from_option(
      command, "Start from a JSON result or a .ff or .csv field (default: from rest)");
  session.add_solution_option(command)->needs(from);
  add_list(command, "--guess", "NAME=VALUE,...", guess,
           "Start from these values of the unknowns, and 0 for the others")
      ->excludes(from);
  add_real(command, "--perturb", options.perturb, "Add a smooth random change with this norm to the start")
      ->type_name("SIZE");
  add_real(command, "--tolerance", options.tolerance, "The relative error allowed in a step (default: 1e-8)");
  add_real(command, "--interval", options.interval,
           "The time between entries of the series (default: each step)")
      ->type_name("T");
  add_list(command, "--record", "NAMES", options.record, "Unknowns of a flow that get a series too");
  session.add_file_option(command, "--snapshots", snapshots,
                          "Also write states along the way, as a JSON result");
  add_real(command, "--every", options.snapshot_interval,
           "The time between those (default: a tenth of the run)")
      ->type_name("T")
      ->needs("--snapshots");
  session.add_options(command, {Shared::json, Shared::report, Shared::checkpoint});
  command.add_flag("--csv", as_csv, "Write the series as CSV")->excludes("--json");
}

}  // namespace triad::cli
