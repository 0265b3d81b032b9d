#include "commands.hpp"

namespace triad::cli {

void add_solvable(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const PolynomialSystem system = session.system();
    session.emit_either(system, solvability(system, session.limits()));
  };
  CLI::App& command = session.add_command(program, "solvable",
                                          "Decide whether there is a solution, with a certificate if not",
                                          "examples/model.toml", run);
  session.add_options(command, {Shared::json});
}

}  // namespace triad::cli
