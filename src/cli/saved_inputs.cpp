// The part of a session that reads the second file.
#include <fmt/format.h>

#include <algorithm>

#include "session.hpp"

namespace triad::cli {
namespace {

/// The value of a point of one of its curves that lies near an event, and is regular.
std::pair<std::size_t, Rational> beside_event(const Bifurcations& diagram, const Event& event) {
  const std::size_t branch = event.branches[0];
  const Curve& curve = diagram.curves[branch];
  const double value = event.value.real();
  const double away = (curve.back().parameter - curve.front().parameter) / 100;
  return {branch, value + 2 * away < curve.back().parameter ? value + away : value - away};
}

}  // namespace

CLI::Option* Session::add_from_option(CLI::App& command, const std::string& description,
                                      const std::string& name) {
  CLI::Option* from = command.add_option(name, second_file_, description)->type_name("FILE");
  if (name != "--from") return from;
  const CLI::Validator counting = CLI::Range(1, 2'000'000'000).description("");
  CLI::Option* event =
      add_whole(command, "--event", "N", event_, "If that is a diagram: take the state of this event")
          ->check(counting)
          ->needs(from);
  CLI::Option* branch = add_whole(command, "--branch", "N", branch_, "Or that of this branch")
                            ->check(counting)
                            ->needs(from)
                            ->excludes(event);
  branch->needs(
      command.add_option("--at", at_, "At this value of its parameter")->type_name("VALUE")->needs(branch));
  return from;
}

void Session::pick_state(Problem& problem, Avoided avoided) {
  refuse({"--solution"}, "on a diagram, of which one state is chosen");
  const Bifurcations diagram = read_bifurcations(second_file_);
  const Event* event = event_ > 0 && event_ <= diagram.events.size() ? &diagram.events[event_ - 1] : nullptr;
  const auto is_avoided = [&] {
    if (avoided == Avoided::all_but_hopf) return event->kind != EventKind::hopf;
    return avoided == Avoided::singular_orbits && event->period &&
           (event->kind == EventKind::cycle_fold || event->kind == EventKind::other);
  };
  if (event != nullptr && is_avoided() && !event->branches.empty() &&
      event->branches[0] < diagram.curves.size()) {
    const auto [branch, value] = beside_event(diagram, *event);
    picked_ = state_on_branch(problem, diagram, branch, value, limits());
  } else {
    picked_ = event_ > 0 ? state_at_event(problem, diagram, event_ - 1, limits())
                         : state_on_branch(problem, diagram, branch_ - 1, parse_real(at_, "--at"), limits());
  }
  if (watchdog_) watchdog_->note_progress();

  // A value that the user sets makes the state a guess there.
  const std::string name = problem.parameter_name(diagram.range.name);
  const auto sets_it = [&](const std::string& assignment) {
    return problem.parameter_name(split_assignment(assignment, "--set").first) == name;
  };
  if (std::ranges::any_of(assignments_, sets_it)) return;
  problem.set(name, picked_->value);
  if (!quiet_ && event_ > 0) note(fmt::format("the state is at {} = {}", name, to_double(picked_->value)));
}

Result Session::saved_states(const Problem& problem) {
  if (picked_ && picked_->period)
    throw InputError(
        "the chosen state is an orbit, and this command takes a steady state or a travelling wave");
  Result saved = picked_ ? picked_->result : read_states(problem, second_file_, limits(), solve_.newton);
  if (watchdog_) watchdog_->note_progress();
  warn(saved.warnings);
  return saved;
}

Result Session::saved_instants(const Problem& problem) {
  Result saved = picked_ ? picked_->result : read_instants(problem, second_file_, limits());
  if (watchdog_) watchdog_->note_progress();
  warn(saved.warnings);
  return saved;
}

std::optional<Orbits> Session::saved_orbits() {
  if (!picked_) return second_file_.empty() ? std::nullopt : read_orbits(second_file_);
  if (!picked_->period) return std::nullopt;
  return Orbits{.orbits = {Orbit{.period = picked_->period}}, .starts = picked_->result};
}

}  // namespace triad::cli
