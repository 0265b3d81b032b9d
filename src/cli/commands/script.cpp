#include "commands.hpp"

namespace triad::cli {

void add_script(CLI::App& program, Session& session) {
  const auto digits = std::make_shared<int>(SolveOptions().digits);
  const auto run = [&session, digits] {
    session.emit(singular_script(session.problem(), session.equation_options(), *digits));
  };
  CLI::App& command =
      session.add_command(program, "script", "Write a Singular script that solves the problem",
                          "examples/kolmogorov.toml --output flow.sing", run);
  command.add_option("--digits", *digits, "Digits that the script prints (default: 15)")->type_name("N");
  session.add_symbolic_option(command);
}

}  // namespace triad::cli
