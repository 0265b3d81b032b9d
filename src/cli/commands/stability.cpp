#include "commands.hpp"

namespace triad::cli {
namespace {

struct StabilityArguments {
  std::vector<std::string> guess;
  std::size_t shown = 10;
};

Solution guess_of(const Problem& problem, const std::vector<std::string>& assignments) {
  Solution guess;
  if (assignments.empty()) return guess;
  const PolynomialSystem names{unknown_names(problem), {}, {}};
  guess.values.resize(names.unknowns.size());
  for (const std::string& assignment : assignments) {
    const auto [name, value] = split_assignment(assignment, "--guess");
    guess.values[names.index_of(name)].number = to_double(parse_real(value, "--guess"));
  }
  return guess;
}

void run_stability(Session& session, const StabilityArguments& arguments) {
  const Problem problem = session.problem();
  std::vector<SteadyState> states;
  const auto show = [&] {
    for (const SteadyState& state : states) session.warn(state.warnings);
    if (!states.empty())
      session.emit(session.wants_json() ? to_json(states) : to_text(states, arguments.shown));
  };
  if (session.wants_json() && session.is_given("--eigenvalues"))
    session.warn({"--eigenvalues shortens only the text, and JSON has them all"});
  if (session.second_file().empty()) {
    states.push_back(linear_stability(problem, guess_of(problem, arguments.guess), session.limits()));
    return show();
  }
  const Result saved = session.saved_result(session.second_file());
  try {
    for (const std::size_t position : session.chosen_positions(saved, false)) {
      session.attempt(
          [&] { states.push_back(linear_stability_saved(problem, saved, position, session.limits())); });
    }
  } catch (const LimitError&) {
    show();
    throw;
  }
  show();
}

}  // namespace

void add_stability(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "stability", "Reach one steady state by Newton's method, and give its eigenvalues",
      "examples/large/orr-sommerfeld.toml", run_stability);
  CLI::Option* from =
      session.add_from_option(command, "Start from a JSON result, of any truncation (default: from rest)");
  session.add_solution_option(command, true);
  command.get_option("--solution")->needs(from);
  command.add_option("--guess", arguments.guess, "Start from these values; unknowns not named are 0")
      ->delimiter(',')
      ->excludes(from)
      ->type_name("NAME=VALUE,...");
  command.add_option("--eigenvalues", arguments.shown, "How many to print (default: 10; JSON has all)")
      ->transform(decimal())
      ->type_name("N");
  session.add_json_flag(command);
}

}  // namespace triad::cli
