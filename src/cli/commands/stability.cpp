#include "commands.hpp"

namespace triad::cli {

void add_stability(CLI::App& program, Session& session) {
  auto& guess = session.argument<std::vector<std::string>>();
  auto& shown = session.argument<std::size_t>(10);
  const auto run = [&] {
    const Problem problem = session.problem();
    std::vector<SteadyState> states;
    const auto show = [&] {
      for (const SteadyState& state : states) session.warn(state.warnings);
      if (!states.empty()) session.emit(session.wants_json() ? to_json(states) : to_text(states, shown));
    };
    if (session.wants_json() && session.is_given("--eigenvalues"))
      session.warn({"--eigenvalues shortens only the text, and JSON has them all"});
    if (session.second_file().empty()) {
      states.push_back(linear_stability(problem, guess_of(problem, guess), session.limits(),
                                        session.solve_options().newton));
      return show();
    }
    const Result saved = session.saved_states(problem);
    try {
      for (const std::size_t position : session.chosen_positions(saved, false)) {
        session.attempt([&] {
          states.push_back(linear_stability_saved(problem, saved, position, session.limits(),
                                                  session.solve_options().newton));
        });
      }
    } catch (const LimitError&) {
      show();
      throw;
    }
    show();
  };
  CLI::App& command = session.add_command(
      program, "stability", "Reach one steady state by Newton's method, and give its eigenvalues",
      "examples/large/orr-sommerfeld.toml", run);
  CLI::Option* from = session.add_from_option(
      command, "Start from a JSON result or a .ff or .csv field, of any truncation (default: from rest)");
  session.add_solution_option(command, true)->needs(from);
  add_list(command, "--guess", "NAME=VALUE,...", guess, "Start from these values; unknowns not named are 0")
      ->excludes(from);
  add_whole(command, "--eigenvalues", "N", shown, "How many to print (default: 10; JSON has all)");
  session.add_options(command, {Shared::json, Shared::newton});
}

}  // namespace triad::cli
