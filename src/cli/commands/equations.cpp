#include "commands.hpp"

namespace triad::cli {

void add_equations(CLI::App& program, Session& session) {
  const auto format = std::make_shared<Format>(Format::text);
  const auto run = [&session, format] {
    session.emit(write_equations(session.system(), session.wants_json() ? Format::json : *format));
  };
  CLI::App& command = session.add_command(program, "equations", "Write the polynomials",
                                          "examples/kolmogorov.toml --symbolic nu --format latex", run);
  add_format_option(command, *format);
  session.add_json_flag(command);
  session.add_symbolic_option(command);
}

}  // namespace triad::cli
