#include "commands.hpp"

namespace triad::cli {
namespace {

struct EquationsArguments {
  Format format = Format::text;
};

void run_equations(Session& session, const EquationsArguments& arguments) {
  session.emit_equations(session.system(), session.format(arguments.format));
}

}  // namespace

void add_equations(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "equations", "Write the polynomials",
                          "examples/kolmogorov.toml --symbolic nu --format latex", run_equations);
  add_format_option(command, arguments.format);
  session.add_json_flag(command);
  session.add_symbolic_option(command);
}

}  // namespace triad::cli
