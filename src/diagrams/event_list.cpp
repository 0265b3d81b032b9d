#include "diagrams/event_list.hpp"

#include <cmath>

#include "nonlinear/tolerances.hpp"
#include "results/values.hpp"

namespace triad {
namespace {

bool is_same_measure(double a, double b) {
  return std::abs(a - b) <= tolerance::same_measure * (std::abs(a) + std::abs(b));
}

void add_branches(Event& event, const Event& other) {
  std::vector<std::size_t> both;
  std::ranges::set_union(event.branches, other.branches, std::back_inserter(both));
  event.branches = std::move(both);
}

/// Takes in another event of the same value and kind.
void absorb(Event& event, const Event& other) {
  add_branches(event, other);
  for (const CurvePoint& state : other.states) {
    const auto may_be_copy = [&](const CurvePoint& known) {
      return is_same_measure(known.measure, state.measure) &&
             (state.period || is_same_measure(Vector(known.state).norm(), Vector(state.state).norm()));
    };
    if (std::ranges::none_of(event.states, may_be_copy)) event.states.push_back(state);
  }
  for (const double measure : other.measures) {
    if (std::ranges::none_of(event.measures, [&](double known) { return is_same_measure(known, measure); }))
      event.measures.insert(std::ranges::upper_bound(event.measures, measure), measure);
  }
  if (event.reason.find(other.reason) == std::string::npos)
    event.reason += (event.reason.empty() ? "" : "; ") + other.reason;
}

bool may_be_at(const Event& followed, double value, double error) {
  return std::abs(followed.value.real() - value) <= followed.uncertainty + error;
}

/// Lets a followed event settle what elimination left open. Returns whether it is a new one besides.
bool settle(CriticalValues& exact, const FollowedEvent& followed) {
  const Event& event = followed.event;
  if (followed.oscillatory) return !exact.has_hopf_points;
  if (event.measures.empty()) {
    // A branch only approaches infinity, which it can reach at none but these values.
    for (const RealNumber& value : exact.escapes) {
      if (may_be_at(event, value.approximation(), event.uncertainty))
        exact.events.push_back({value, other_event(event.reason), std::nullopt});
    }
    return false;
  }
  for (CriticalEvent& critical : exact.events) {
    if (critical.undecided && event.kind != EventKind::other && critical.measure &&
        may_be_at(event, critical.value.approximation(), 0) &&
        is_same_measure(*critical.measure, event.measures[0]))
      critical.naming = {event.kind, {}};
  }
  return false;
}

Value written(const RealNumber& number, int digits) {
  for (Precision precision = bits_for_digits(digits) + 128;; precision *= 2) {
    ValueWriter writer(digits);
    Value value = writer.value(number.enclose(precision));
    if (writer.accurate()) return value;
  }
}

std::vector<Event> exact_events(std::vector<CriticalEvent> critical, int digits) {
  const auto key = [](const CriticalEvent& event) { return std::tie(event.value, event.naming.kind); };
  std::ranges::stable_sort(critical, {}, key);
  std::vector<Event> events;
  for (std::size_t k = 0; k < critical.size(); ++k) {
    const auto& [value, naming, measure, undecided, state] = critical[k];
    Event event{written(value, digits), naming.kind, value.minimal_polynomial(), {}, naming.reason};
    if (measure) event.measures.push_back(*measure);
    if (measure)
      event.states.push_back({.parameter = value.approximation(), .measure = *measure, .state = state});
    if (k > 0 && key(critical[k - 1]) == key(critical[k])) {
      absorb(events.back(), event);
    } else {
      events.push_back(std::move(event));
    }
  }
  return events;
}

}  // namespace

std::vector<Event> list_events(std::optional<CriticalValues> exact,
                               const std::vector<FollowedEvent>& followed, int digits) {
  std::vector<Event> floating;
  for (const FollowedEvent& next : followed) {
    if (exact && !settle(*exact, next)) continue;
    const auto same = std::ranges::find_if(floating, [&](const Event& known) {
      return known.kind == next.event.kind && may_be_at(next.event, known.value.real(), known.uncertainty);
    });
    if (same == floating.end()) {
      floating.push_back(next.event);
    } else {
      absorb(*same, next.event);
    }
  }
  const auto key = [](const Event& event) { return std::pair(event.value.real(), event.kind); };
  std::vector<Event> events = exact ? exact_events(std::move(exact->events), digits) : std::vector<Event>();
  for (const FollowedEvent& next : followed) {
    // Several exact events can share a value, and then the kind tells which was followed.
    const auto is_there = [&](const Event& known) {
      return may_be_at(next.event, known.value.real(), tolerance::rounding * std::abs(known.value.real()));
    };
    const bool has_kind = std::ranges::any_of(
        events, [&](const Event& known) { return is_there(known) && known.kind == next.event.kind; });
    for (Event& known : events) {
      if (is_there(known) && (known.kind == next.event.kind || !has_kind)) add_branches(known, next.event);
    }
  }
  for (Event& event : floating) {
    const auto later =
        std::ranges::find_if(events, [&](const Event& known) { return key(known) > key(event); });
    events.insert(later, std::move(event));
  }
  return events;
}

void warn_once(Bifurcations& diagram, const std::string& warning) {
  if (std::ranges::count(diagram.warnings, warning) == 0) diagram.warnings.push_back(warning);
}

}  // namespace triad
