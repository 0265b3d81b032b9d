#include "commands.hpp"

namespace triad::cli {

void add_orbits(CLI::App& program, Session& session) {
  auto& options = session.argument<OrbitOptions>();
  const auto run = [&] {
    const Problem problem = session.problem(Session::Avoided::singular_orbits);
    const std::string& from = session.second_file();
    const std::optional<Orbits> known = session.saved_orbits();
    if (known) session.refuse({"--max-period", "--starts"}, "with saved orbits, which are only solved again");
    if (!known && !session.is_given("--max-period"))
      throw InputError("a search for orbits needs --max-period T");
    const Result saved = from.empty() || known ? Result() : session.saved_instants(problem);
    options.solutions = session.named_positions();
    options.seed = session.solve_options().seed;
    options.limits = session.limits();
    session.answer<Orbits>(problem, [&] {
      if (known) return refine_orbits(problem, *known, options);
      return from.empty() ? find_orbits(problem, options) : find_orbits_saved(problem, saved, options);
    });
  };
  CLI::App& command =
      session.add_command(program, "orbits", "Search for periodic orbits, with their Floquet multipliers",
                          "examples/lorenz.toml --max-period 3.5", run);
  add_real(command, "--max-period", options.max_period,
           "The longest period; with translations, the longest relative time")
      ->type_name("T");
  CLI::Option* from = session.add_from_option(
      command, "Search about the states of a result or a field, or solve saved orbits again");
  session.add_solution_option(command, true)->needs(from);
  add_whole(command, "--starts", "N", options.starts,
            "How many guesses are tried, in place of the stopping rule");
  add_real(command, "--until", options.until,
           "Grow the truncation until every orbit's residual is at most this");
  add_real(command, "--tolerance", options.tolerance,
           "The relative error allowed in a step (default: from 1e-12 to 1e-7, by size)");
  session.add_options(command, {Shared::json, Shared::report});
}

}  // namespace triad::cli
