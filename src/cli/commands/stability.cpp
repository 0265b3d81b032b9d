#include "commands.hpp"

namespace triad::cli {
namespace {

struct StabilityArguments {
  std::string from;
  std::vector<std::string> guess;
  std::size_t shown = 10;
};

void run_stability(Session& session, const StabilityArguments& arguments) {
  const Problem problem = session.problem();
  Solution guess;
  if (!arguments.from.empty()) guess = session.chosen(read_result(arguments.from), false);
  if (!arguments.guess.empty()) {
    const PolynomialSystem names{unknown_names(problem), {}, {}};
    guess.values.resize(names.unknowns.size());
    for (const std::string& assignment : arguments.guess) {
      const auto [name, value] = split_assignment(assignment, "--guess");
      guess.values[names.index_of(name)].number = parse_number({value, {"--guess", 0, ""}}).to_complex();
    }
  }
  const SteadyState state = linear_stability(problem, guess, session.limits());
  session.warn(state.warnings);
  session.emit(session.wants_json() ? to_json(state) : to_text(state, arguments.shown));
}

}  // namespace

void add_stability(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "stability", "Reach one steady state by Newton's method, and give its eigenvalues",
      "examples/large/orr-sommerfeld.toml", run_stability);
  CLI::Option* from = command
                          .add_option("--from", arguments.from,
                                      "Start from a JSON result, of any truncation (default: from rest)")
                          ->type_name("FILE");
  session.add_solution_option(command);
  command.get_option("--solution")->needs(from);
  command.add_option("--guess", arguments.guess, "Start from these values; unknowns not named are 0")
      ->delimiter(',')
      ->excludes(from)
      ->type_name("NAME=VALUE,...");
  command.add_option("--eigenvalues", arguments.shown, "How many to print (default: 10; JSON has all)")
      ->type_name("N");
  session.add_json_flag(command);
}

}  // namespace triad::cli
