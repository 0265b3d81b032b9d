#include "commands.hpp"

namespace triad::cli {

void add_verify(CLI::App& program, Session& session) {
  const auto run = [&session] {
    session.emit_either(verify(session.problem(), session.second_file(), session.limits()));
  };
  CLI::App& command = session.add_command(
      program, "verify", "Check a saved proof that a real list is complete, or that states exist",
      "examples/kolmogorov.toml proof.json", run);
  session.add_from_option(command, "What the --certificate of 'solve' or 'prove' wrote", "CERTIFICATE")
      ->required()
      ->type_name("");
  session.add_options(command, {Shared::json});
}

}  // namespace triad::cli
