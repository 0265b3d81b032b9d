#include "commands.hpp"

namespace triad::cli {

void add_refine(CLI::App& program, Session& session) {
  auto& options = session.argument<RefineOptions>();
  const auto run = [&] {
    if (session.is_given("--from"))
      session.refuse_solver_options("with --from, which solves nothing",
                                    {"--checkpoint", "--max-dissipation", "--max-norm"});
    const Problem problem = session.problem();
    options.solutions = session.named_positions();
    if (options.until) session.refuse({"--tolerance"}, "with --until");
    if (options.until && session.is_given("--unknowns")) options.most_unknowns = options.unknowns;
    const std::string& from = session.second_file();
    if (const std::optional<Orbits> known = session.saved_orbits()) {
      session.refuse({"--unknowns", "--tolerance", "--checkpoint", "--max-dissipation", "--max-norm"},
                     "on orbits, which take --until");
      const OrbitOptions resolving{.until = options.until.value_or(options.tolerance),
                                   .solutions = options.solutions,
                                   .limits = session.limits()};
      return session.answer<Orbits>(problem, [&] { return refine_orbits(problem, *known, resolving); });
    }
    const Result saved = from.empty() ? Result() : session.saved_states(problem);
    options.solve = session.solve_options();
    session.answer<Refinement>(problem, [&] {
      return from.empty() ? refine(problem, options) : refine_saved(problem, saved, options);
    });
  };
  CLI::App& command =
      session.add_command(program, "refine", "Follow each real solution to larger truncations",
                          "examples/kolmogorov.toml --unknowns 200", run);
  add_whole(command, "--unknowns", "N", options.unknowns,
            "Grow to at least this many (default: 1000); with --until, to at most this many");
  add_real(command, "--until", options.until, "Grow each direction until every residual is at most this");
  add_real(command, "--tolerance", options.tolerance,
           "The residual that counts as converged (default: 0.01)");
  session.add_from_option(
      command, "Refine the states of a JSON result, or a .ff or .csv field, instead of solving again");
  session.add_solution_option(command, true);
  session.add_options(command,
                      {Shared::json, Shared::report, Shared::solver, Shared::newton, Shared::certificate});
}

}  // namespace triad::cli
