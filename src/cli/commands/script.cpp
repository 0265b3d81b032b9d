#include "commands.hpp"

namespace triad::cli {

void add_script(CLI::App& program, Session& session) {
  int& digits = session.argument(SolveOptions().digits);
  const auto run = [&] {
    session.emit(singular_script(session.problem(), session.equation_options(), digits));
  };
  CLI::App& command =
      session.add_command(program, "script", "Write a Singular script that solves the problem",
                          "examples/kolmogorov.toml --output flow.sing", run);
  add_whole(command, "--digits", "N", digits, "Digits that the script prints (default: 15)");
  session.add_options(command, {Shared::symbolic});
}

}  // namespace triad::cli
