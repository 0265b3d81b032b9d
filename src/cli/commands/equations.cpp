#include "commands.hpp"

namespace triad::cli {

void add_equations(CLI::App& program, Session& session) {
  const auto run = [&session] { session.emit_equations(session.system(), session.format()); };
  CLI::App& command = session.add_command(program, "equations", "Write the polynomials",
                                          "examples/kolmogorov.toml --symbolic nu --format latex", run);
  session.add_options(command, {Shared::format, Shared::json, Shared::symbolic});
}

}  // namespace triad::cli
