#include "commands.hpp"

namespace triad::cli {
namespace {

void run_refine(Session& session, const RefineOptions& arguments) {
  const Problem problem = session.problem();
  RefineOptions options = arguments;
  options.solve = session.solve_options();
  options.solution = session.named_position();
  const std::string& from = session.second_file();
  session.answer<Refinement>(
      problem,
      [&] {
        return from.empty() ? refine(problem, options) : refine_saved(problem, read_result(from), options);
      },
      [&](const Refinement& found) {
        session.warn(found.start.warnings);
        session.emit_either(found);
      });
}

}  // namespace

void add_refine(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "refine", "Follow each real solution to larger truncations",
                          "examples/kolmogorov.toml --unknowns 200", run_refine);
  command.add_option("--unknowns", arguments.unknowns, "Grow to at least this many (default: 1000)")
      ->type_name("N");
  command
      .add_option("--tolerance", arguments.tolerance,
                  "The relative change that counts as converged (default: 0.01)")
      ->type_name("X");
  session.add_from_option(command, "Refine the states of a JSON result, instead of solving again");
  session.add_solution_option(command);
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
  session.add_certificate_option(command);
}

}  // namespace triad::cli
