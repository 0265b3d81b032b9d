#include "commands.hpp"

namespace triad::cli {
namespace {

struct EliminateArguments {
  std::vector<std::string> keep;
};

void run_eliminate(Session& session, const EliminateArguments& arguments) {
  // A parameter among the kept names stays symbolic.
  const Problem problem = session.problem();
  EquationOptions options = session.equation_options();
  std::vector<std::string> keep;
  for (const std::string& written : arguments.keep) {
    const std::string name = CLI::detail::trim_copy(written);
    (problem.parameters.contains(name) ? options.symbolic : keep).push_back(name);
  }
  const PolynomialSystem system = equations(problem, options);
  session.emit_either(eliminate(system, keep, session.groebner_options()));
}

}  // namespace

void add_eliminate(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "eliminate", "Eliminate all unknowns but some",
                          "examples/kolmogorov.toml --keep us_1_0 --symbolic nu", run_eliminate);
  command.add_option("--keep", arguments.keep, "The unknowns to keep")
      ->required()
      ->delimiter(',')
      ->type_name("NAMES");
  session.add_symbolic_option(command);
  session.add_algorithm_option(command);
  session.add_json_flag(command);
}

}  // namespace triad::cli
