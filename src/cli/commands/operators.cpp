#include "commands.hpp"

namespace triad::cli {

void add_operators(CLI::App& program, Session& session) {
  const auto run = [&session] {
    const PolynomialSystem system = session.system();
    session.emit_either(system, operators(system));
  };
  CLI::App& command = session.add_command(program, "operators", "Write the linear and nonlinear operators",
                                          "examples/kolmogorov.toml --json", run);
  session.add_options(command, {Shared::json});
}

}  // namespace triad::cli
