#include "commands.hpp"

namespace triad::cli {
namespace {

void run_refine(Session& session, const RefineOptions& arguments) {
  if (session.is_given("--from"))
    session.refuse_solver_options("with --from, which solves nothing",
                                  {"--checkpoint", "--max-dissipation", "--max-norm"});
  const Problem problem = session.problem();
  RefineOptions options = arguments;
  options.solutions = session.named_positions();
  const std::string& from = session.second_file();
  const Result saved = from.empty() ? Result() : session.saved_result(from);
  options.solve = session.solve_options();
  session.answer<Refinement>(
      problem,
      [&] { return from.empty() ? refine(problem, options) : refine_saved(problem, saved, options); },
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
      ->transform(decimal())
      ->type_name("N");
  command
      .add_option("--tolerance", arguments.tolerance,
                  "The relative change that counts as converged (default: 0.01)")
      ->type_name("X");
  session.add_from_option(command, "Refine the states of a JSON result, instead of solving again");
  session.add_solution_option(command, true);
  session.add_json_flag(command);
  session.add_report_option(command);
  session.add_solver_options(command);
  session.add_certificate_option(command);
}

}  // namespace triad::cli
