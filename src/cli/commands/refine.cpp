#include "commands.hpp"

namespace triad::cli {

void add_refine(CLI::App& program, Session& session) {
  const auto options = std::make_shared<RefineOptions>();
  const auto run = [&session, options] {
    const Problem problem = session.problem();
    options->solve = session.solve_options();
    session.answer<Refinement>(
        problem, [&] { return refine(problem, *options); },
        [&](const Refinement& found) {
          session.warn(found.start.warnings);
          session.emit_either(found);
        });
  };
  CLI::App& command =
      session.add_command(program, "refine", "Follow each real solution to larger truncations",
                          "examples/kolmogorov.toml --unknowns 200", run);
  command.add_option("--unknowns", options->unknowns, "Grow to at least this many (default: 1000)")
      ->type_name("N");
  command
      .add_option("--tolerance", options->tolerance,
                  "The relative change that counts as converged (default: 0.01)")
      ->type_name("X");
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
