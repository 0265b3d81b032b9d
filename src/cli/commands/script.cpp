#include "commands.hpp"

namespace triad::cli {
namespace {

struct ScriptArguments {
  int digits = SolveOptions().digits;
};

void run_script(Session& session, const ScriptArguments& arguments) {
  session.emit(singular_script(session.problem(), session.equation_options(), arguments.digits));
}

}  // namespace

void add_script(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "script", "Write a Singular script that solves the problem",
                          "examples/kolmogorov.toml --output flow.sing", run_script);
  command.add_option("--digits", arguments.digits, "Digits that the script prints (default: 15)")
      ->transform(decimal())
      ->type_name("N");
  session.add_symbolic_option(command);
}

}  // namespace triad::cli
