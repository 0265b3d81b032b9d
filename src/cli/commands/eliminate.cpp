#include "commands.hpp"

namespace triad::cli {

void add_eliminate(CLI::App& program, Session& session) {
  auto& names = session.argument<std::vector<std::string>>();
  const auto run = [&] {
    // A parameter among the kept names stays symbolic.
    const Problem problem = session.problem();
    EquationOptions options = session.equation_options();
    std::vector<std::string> keep;
    for (const std::string& written : names) {
      const std::string name = CLI::detail::trim_copy(written);
      (problem.parameters.contains(name) ? options.symbolic : keep).push_back(name);
    }
    const PolynomialSystem system = equations(problem, options);
    session.emit_either(eliminate(system, keep, session.groebner_options()));
  };
  CLI::App& command = session.add_command(program, "eliminate", "Eliminate all unknowns but some",
                                          "examples/kolmogorov.toml --keep us_1_0 --symbolic nu", run);
  add_list(command, "--keep", "NAMES", names, "The unknowns to keep")->required();
  session.add_options(command, {Shared::symbolic, Shared::algorithm, Shared::json});
}

}  // namespace triad::cli
