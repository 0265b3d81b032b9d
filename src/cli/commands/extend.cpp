#include "commands.hpp"

namespace triad::cli {
namespace {

struct ExtendArguments {
  int last = 10;
};

void run_extend(Session& session, const ExtendArguments& arguments) {
  const Problem problem = session.problem();
  if (problem.flow != Flow::model)
    static_cast<void>(extend(problem, {}, arguments.last));  // Says why not, before a long solve.
  const Result result = session.solved(problem);
  session.emit_either(extend(problem, session.chosen(result, true), arguments.last, session.limits()));
}

}  // namespace

void add_extend(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "extend", "Continue a solution of the model problem to higher modes",
                          "examples/model.toml --to 6", run_extend);
  command.add_option("--to", arguments.last, "The last |k| (default: 10)")
      ->transform(decimal())
      ->type_name("K");
  session.add_solution_option(command);
  session.add_json_flag(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
